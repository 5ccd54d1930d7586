/* The digits of a decimal: as whole units, as a slice, and as text. */
#include "base/number/decimal.h"

#include <stdio.h>

#include "base/container/random.h"
#include "base/host.h"

#define TEN_POWERS(f, base)                                                                        \
	f(base), f((base) *10), f((base) *100), f((base) *1000), f((base) *10000), f((base) *100000),  \
		f((base) *1000000), f((base) *10000000), f((base) *100000000)

#define BILLION ((Wide) LIMB_BASE)
#define POWER_36 (BILLION * BILLION * BILLION * BILLION)

/* f of each power of ten from 10^0 to 10^37. */
#define EACH_POWER(f)                                                                              \
	TEN_POWERS(f, (Wide) 1), TEN_POWERS(f, BILLION), TEN_POWERS(f, BILLION *BILLION),              \
		TEN_POWERS(f, BILLION *BILLION *BILLION), f(POWER_36), f(POWER_36 * 10)

#define ITSELF(power) (power)
#define SHIFT_LIMIT(power) ((WIDE_LIMIT - 1) / (power) + 1)

const Wide powers_of_ten[] = {EACH_POWER(ITSELF), POWER_36 * 100};
const Wide shift_limits[] = {EACH_POWER(SHIFT_LIMIT)};

void
decimal_strip_zeroes(Decimal *decimal)
{
	if (decimal->longer != NULL)
		return;
	while (decimal->mantissa != (int64_t) decimal->mantissa && decimal->mantissa % 10 == 0)
	{
		decimal->mantissa /= 10;
		decimal->exponent++;
	}
	if (decimal->mantissa != (int64_t) decimal->mantissa)
		return;

	int64_t small = (int64_t) decimal->mantissa;

	for (; small != 0 && small % 10 == 0; small /= 10)
		decimal->exponent++;
	decimal->mantissa = small;
	if (small == 0)
		decimal->exponent = 0;
}

int
decimal_magnitude(const Decimal *decimal)
{
	Wide size = wide_abs(decimal->mantissa);
	int bits = size >> 64 != 0 ? 128 - __builtin_clzll((uint64_t) (size >> 64))
	                           : 64 - __builtin_clzll((uint64_t) size);
	int digits = bits * 1233 >> 12; /* bits * log10(2), rounded down */

	return digits + (size >= powers_of_ten[digits]) + decimal->exponent;
}

static int
digit_at(const Digits *digits, int place)
{
	int offset = place - LIMB_DIGITS * digits->lowest;

	if (offset < 0 || offset >= LIMB_DIGITS * digits->count)
		return 0;
	return (int) (digits->limbs[offset / LIMB_DIGITS] /
	              (uint32_t) powers_of_ten[offset % LIMB_DIGITS] % 10);
}

Wide
decimal_digits(const Decimal *decimal, int exponent, int count)
{
	int shift = decimal->exponent - exponent;
	Wide slice = 0;

	if (decimal->longer != NULL)
	{
		for (int place = exponent + count - 1; place >= exponent; place--)
			slice = 10 * slice + digit_at(decimal->longer, place);
		return decimal->mantissa < 0 ? -slice : slice;
	}
	if (shift >= count || shift < -WIDE_DIGITS)
		return 0;
	if (shift >= 0)
		return decimal->mantissa % powers_of_ten[count - shift] * powers_of_ten[shift];
	return decimal->mantissa / powers_of_ten[-shift] % powers_of_ten[count];
}

static bool
has_digits_below(const Decimal *decimal, int exponent)
{
	int shift = exponent - decimal->exponent;

	if (decimal->longer == NULL)
		return shift > WIDE_DIGITS || (shift > 0 && decimal->mantissa % powers_of_ten[shift] != 0);

	/* The lowest limb is not 0, so this is a short search. */
	for (int place = decimal_last_place(decimal); place < exponent; place++)
		if (digit_at(decimal->longer, place) != 0)
			return true;
	return false;
}

bool
decimal_to_units_slowly(const Decimal *decimal, int exponent, Wide *units)
{
	*units = 0;
	if (decimal->mantissa == 0)
		return true;

	bool fits = decimal_magnitude(decimal) - exponent <= WIDE_DIGITS + 1;

	if (fits)
		*units = decimal_digits(decimal, exponent, WIDE_DIGITS + 1);
	if (!fits || wide_abs(*units) >= WIDE_LIMIT)
	{
		*units = decimal->mantissa < 0 ? -WIDE_LIMIT : WIDE_LIMIT;
		return false;
	}

	bool exact = !has_digits_below(decimal, exponent);

	*units -= !exact && decimal->mantissa < 0;
	return exact;
}

char *
decimal_to_text(const Decimal *decimal)
{
	const size_t room_for_the_rest = sizeof("-e-2147483648");
	Decimal stripped = *decimal;

	decimal_strip_zeroes(&stripped);

	int last = decimal_last_place(&stripped);
	int count = stripped.mantissa != 0 ? decimal_magnitude(&stripped) - last : 1;
	char *text = NEW_ARRAY(char, count + room_for_the_rest);
	char *digits = text + (stripped.mantissa < 0);
	Wide rest = wide_abs(stripped.mantissa);

	text[0] = '-';
	host_tick(count);
	for (int i = 0; i < count; i++)
	{
		Wide tens = rest == (int64_t) rest ? (int64_t) rest / 10 : rest / 10;

		digits[count - 1 - i] =
			(char) ('0' + (stripped.longer != NULL ? digit_at(stripped.longer, last + i)
		                                           : (int) (rest - 10 * tens)));
		rest = tens;
	}
	for (; count > 1 && digits[count - 1] == '0'; count--)
		last++;
	snprintf(digits + count, room_for_the_rest - 1, "e%d", last);
	return text;
}

uint64_t
decimal_hash(Decimal decimal)
{
	decimal_strip_zeroes(&decimal);
	return random_mix((uint64_t) decimal.mantissa + random_mix(decimal.exponent));
}

void
decimal_free(Decimal *decimal)
{
	host_free(decimal->longer);
	*decimal = (Decimal){0};
}

/*
 * Exact arithmetic on decimals. Operands that fit 37 digits together take a few
 * instructions. The others go through limbs, in time linear in the digits that they span.
 */
#include "base/host.h"
#include "base/number/decimal.h"

/* A mantissa of 38 digits, shifted by up to 8 more. */
#define SHORT_LIMBS 6

/* The limbs of any decimal. */
typedef struct Limbs
{
	const uint32_t *limbs;
	int lowest;
	int count;
	uint32_t scratch[SHORT_LIMBS];
} Limbs;

static void
find_limbs(const Decimal *decimal, Limbs *view)
{
	if (decimal->longer != NULL)
	{
		*view = (Limbs){decimal->longer->limbs, decimal->longer->lowest, decimal->longer->count};
		return;
	}

	int shift = (decimal->exponent % LIMB_DIGITS + LIMB_DIGITS) % LIMB_DIGITS;
	uint64_t carry = 0;

	*view = (Limbs){view->scratch, (decimal->exponent - shift) / LIMB_DIGITS};
	for (Wide rest = wide_abs(decimal->mantissa); rest != 0 || carry != 0; carry /= LIMB_BASE)
	{
		Wide higher = rest == (int64_t) rest ? (int64_t) rest / LIMB_BASE : rest / LIMB_BASE;

		carry += (uint64_t) (rest - higher * LIMB_BASE) * (uint64_t) powers_of_ten[shift];
		view->scratch[view->count++] = (uint32_t) (carry % LIMB_BASE);
		rest = higher;
	}
}

/* Returns the sum's limb for `lowest`, with room for `count` from there. */
static int64_t *
cover_limbs(Sum *sum, int lowest, int count)
{
	if (sum->count == 0)
		sum->lowest = lowest;

	int begin = LESSER(sum->lowest, lowest);
	int end = GREATER(sum->lowest + sum->count, lowest + count);

	if (sum->limbs == NULL || end - begin > sum->count)
	{
		int64_t *limbs = NEW_ZEROED(int64_t, end - begin);

		if (sum->limbs != NULL)
			memcpy(limbs + (sum->lowest - begin), sum->limbs, sum->count * sizeof(int64_t));
		host_free(sum->limbs);
		*sum = (Sum){sum->part, limbs, begin, end - begin};
	}
	return sum->limbs + (lowest - sum->lowest);
}

static void
add_to_limbs(Sum *sum, const Decimal *term)
{
	Limbs view;

	if (term->mantissa == 0)
		return;
	find_limbs(term, &view);
	host_tick(view.count);

	int64_t *limbs = cover_limbs(sum, view.lowest, view.count);

	for (int i = 0; i < view.count; i++)
		limbs[i] += term->mantissa < 0 ? -(int64_t) view.limbs[i] : view.limbs[i];
}

/* Brings both to the finer scale, if they fit. */
static inline bool
align(const Decimal *left, const Decimal *right, Wide *left_units, Wide *right_units)
{
	int exponent = LESSER(left->exponent, right->exponent);

	return decimal_to_units(left, exponent, left_units) &&
	       decimal_to_units(right, exponent, right_units);
}

void
sum_add(Sum *sum, const Decimal *term)
{
	Wide part;
	Wide more;

	if (term->mantissa == 0)
		return;
	if (sum->part.mantissa == 0 && term->longer == NULL)
		sum->part = *term;
	else if (align(&sum->part, term, &part, &more) && wide_abs(part + more) < WIDE_LIMIT)
		sum->part = (Decimal){part + more, LESSER(sum->part.exponent, term->exponent)};
	else
		add_to_limbs(sum, term);
}

/* Multiplies by `sign`, and carries. The top limb keeps what is left, which may be negative. */
static void
carry_limbs(Sum *sum, int sign)
{
	int64_t carry = 0;

	host_tick(sum->count);
	for (int i = 0; i < sum->count - 1; i++)
	{
		int64_t total = sign * sum->limbs[i] + carry;

		carry = total / LIMB_BASE - (total % LIMB_BASE < 0);
		sum->limbs[i] = total - carry * LIMB_BASE;
	}
	sum->limbs[sum->count - 1] = sign * sum->limbs[sum->count - 1] + carry;
}

/* The limbs are carried, and neither the first nor the last is 0. */
static Decimal
from_limbs(const int64_t *limbs, int lowest, int count, int sign)
{
	Digits *digits = host_resize(NULL, 1, sizeof(Digits) + count * sizeof(uint32_t));
	Decimal top = {limbs[count - 1], LIMB_DIGITS * (lowest + count - 1)};
	Decimal bottom = {limbs[0], LIMB_DIGITS * lowest};

	*digits = (Digits){lowest, count};
	for (int i = 0; i < count; i++)
		digits->limbs[i] = (uint32_t) limbs[i];
	decimal_strip_zeroes(&bottom);

	Decimal decimal = {sign, GREATER(bottom.exponent, decimal_magnitude(&top) - WIDE_DIGITS),
	                   digits};

	decimal.mantissa = decimal_digits(&decimal, decimal.exponent, WIDE_DIGITS);
	if (decimal.exponent == bottom.exponent)
	{
		host_free(digits);
		decimal.longer = NULL;
	}
	return decimal;
}

Decimal
sum_finish(Sum *sum)
{
	Decimal total = sum->part;

	if (sum->limbs != NULL)
	{
		int begin = 0;
		int sign = 1;

		add_to_limbs(sum, &sum->part);
		cover_limbs(sum, sum->lowest, sum->count + 2);
		carry_limbs(sum, sign);
		if (sum->limbs[sum->count - 1] < 0)
			carry_limbs(sum, sign = -1);
		while (sum->count > 0 && sum->limbs[sum->count - 1] == 0)
			sum->count--;
		while (begin < sum->count && sum->limbs[begin] == 0)
			begin++;
		total = sum->count == 0
		            ? (Decimal){0}
		            : from_limbs(sum->limbs + begin, sum->lowest + begin, sum->count - begin, sign);
		host_free(sum->limbs);
	}
	*sum = (Sum){0};
	return total;
}

Decimal
decimal_add(const Decimal *left, const Decimal *right)
{
	Sum sum = {0};

	sum_add(&sum, left);
	sum_add(&sum, right);
	return sum_finish(&sum);
}

Decimal
decimal_subtract(const Decimal *left, const Decimal *right)
{
	Decimal negated = decimal_negated(*right);

	return decimal_add(left, &negated);
}

static inline int
sign_of(Wide number)
{
	return (number > 0) - (number < 0);
}

int
decimals_compare(const Decimal *left, const Decimal *right)
{
	Wide left_units;
	Wide right_units;
	int order = sign_of(left->mantissa) - sign_of(right->mantissa);

	if (order != 0 || left->mantissa == 0)
		return sign_of(order);
	if (left->longer == NULL && right->longer == NULL)
	{
		/* Only the larger magnitude can fail to fit, and it is then held at WIDE_LIMIT. */
		int exponent = LESSER(left->exponent, right->exponent);

		decimal_to_units(left, exponent, &left_units);
		decimal_to_units(right, exponent, &right_units);
		return sign_of(left_units - right_units);
	}
	order = decimal_magnitude(left) - decimal_magnitude(right);
	if (order != 0)
		return sign_of(order) * sign_of(left->mantissa);
	if (left->longer != NULL && right->longer != NULL && left->mantissa != right->mantissa)
		return sign_of(left->mantissa - right->mantissa);

	Decimal difference = decimal_subtract(left, right);

	order = sign_of(difference.mantissa);
	decimal_free(&difference);
	return order;
}

Decimal
decimal_multiply(const Decimal *left, const Decimal *right)
{
	int sign = sign_of(left->mantissa) * sign_of(right->mantissa);
	Sum product = {0};
	Limbs a;
	Limbs b;

	if (sign == 0)
		return (Decimal){0};
	if (left->longer == NULL && right->longer == NULL &&
	    (double) left->mantissa * (double) right->mantissa * sign < 1e37)
		return (Decimal){left->mantissa * right->mantissa, left->exponent + right->exponent};
	find_limbs(left, &a);
	find_limbs(right, &b);

	int64_t *limbs = cover_limbs(&product, a.lowest + b.lowest, a.count + b.count);

	for (int i = 0; i < a.count; i++)
	{
		host_tick(b.count);
		for (int j = 0; j < b.count; j++)
		{
			int64_t part = sign * (int64_t) a.limbs[i] * b.limbs[j];

			limbs[i + j] += part % LIMB_BASE;
			limbs[i + j + 1] += part / LIMB_BASE;
		}
	}
	return sum_finish(&product);
}

double
decimal_ratio(const Decimal *left, const Decimal *right)
{
	Decimal top = *left;
	Decimal bottom = *right;

	if (top.mantissa == 0)
		return 0;
	decimal_strip_zeroes(&top);
	decimal_strip_zeroes(&bottom);

	long double power = __builtin_powl(10, __builtin_abs(top.exponent - bottom.exponent));

	if (top.exponent < bottom.exponent)
		return (double) ((long double) top.mantissa / ((long double) bottom.mantissa * power));
	return (double) ((long double) top.mantissa * power / (long double) bottom.mantissa);
}

void
sum_add_product(Sum *sum, const Decimal *left, const Decimal *right)
{
	Decimal product = decimal_multiply(left, right);

	sum_add(sum, &product);
	decimal_free(&product);
}

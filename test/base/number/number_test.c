/* Decimals against arithmetic on single digits, and the promises of rounded weights. */
#include <stdlib.h>

#include "support/samples.h"

/* Digit i of a Longhand counts units of 10^(i - POINT). */
#define PLACES 260
#define POINT 120

typedef struct Longhand
{
	int digits[PLACES]; /* each has the number's sign */
} Longhand;

static int
longhand_sign(const Longhand *number)
{
	for (int i = PLACES - 1; i >= 0; i--)
		if (number->digits[i] != 0)
			return number->digits[i] > 0 ? 1 : -1;
	return 0;
}

static Longhand
longhand_add(Longhand left, const Longhand *right, int factor)
{
	int carry = 0;

	for (int i = 0; i < PLACES; i++)
	{
		carry += left.digits[i] + factor * right->digits[i];
		left.digits[i] = carry % 10;
		carry /= 10;
	}

	int sign = longhand_sign(&left);

	for (int i = 0; i < PLACES - 1; i++)
		if (left.digits[i] * sign < 0)
		{
			left.digits[i] += 10 * sign;
			left.digits[i + 1] -= sign;
		}
	return left;
}

/* A sum of a few runs of digits, often all nines, so that carries travel. */
static Decimal
random_decimal(Longhand *longhand)
{
	int range = roll(2) ? 4 : 110;
	Sum sum = {0};

	*longhand = (Longhand){0};
	for (int terms = roll(4); terms > 0; terms--)
	{
		Decimal term = {.exponent = roll(range) - range / 2};
		Longhand digits = {0};
		bool nines = roll(3) == 0;
		int sign = roll(3) ? 1 : -1;

		for (int i = roll(WIDE_DIGITS); i >= 0; i--)
		{
			int digit = digits.digits[POINT + term.exponent + i] = sign * (nines ? 9 : roll(10));

			term.mantissa = 10 * term.mantissa + digit;
		}
		sum_add(&sum, &term);
		*longhand = longhand_add(*longhand, &digits, 1);
	}
	return sum_finish(&sum);
}

/* False if the product does not fit. */
static bool
longhand_multiply(const Longhand *left, const Longhand *right, Longhand *product)
{
	*product = (Longhand){0};
	for (int i = 0; i < PLACES; i++)
	{
		Longhand shifted = {0};

		if (right->digits[i] == 0)
			continue;
		for (int j = 0; j < PLACES; j++)
		{
			if (left->digits[j] == 0)
				continue;
			if (i + j < POINT || i + j - POINT >= PLACES - 4)
				return false;
			shifted.digits[i + j - POINT] = left->digits[j];
		}
		*product = longhand_add(*product, &shifted, right->digits[i]);
	}
	return true;
}

static void
check_equal(const Decimal *decimal, const Longhand *longhand)
{
	for (int i = 0; i < PLACES; i++)
	{
		CHECK(decimal_digits(decimal, i - POINT, 1) == longhand->digits[i]);
		CHECK(longhand->digits[i] == 0 ||
		      (i - POINT >= decimal_last_place(decimal) && i - POINT < decimal_magnitude(decimal)));
	}
}

static void
check_text(const Decimal *decimal, const Longhand *longhand)
{
	const char *text = decimal_to_text(decimal);
	const char *mark = strchr(text, 'e');
	int sign = text[0] == '-' ? -1 : 1;
	int place = POINT + (int) strtol(mark + 1, NULL, 10);
	Longhand read = {0};

	CHECK(mark[-1] != '0' || strcmp(text, "0e0") == 0);
	for (const char *at = mark - 1; at >= text + (sign < 0); at--)
		read.digits[place++] = sign * (*at - '0');
	CHECK(memcmp(&read, longhand, sizeof(read)) == 0);
}

static void
check_units(const Decimal *decimal, int exponent)
{
	Wide units;
	bool exact = decimal_to_units(decimal, exponent, &units);
	int order = decimals_compare(
		&(Decimal){units - (units == WIDE_LIMIT) + (units == -WIDE_LIMIT), exponent}, decimal);

	if (wide_abs(units) == WIDE_LIMIT)
		CHECK(!exact && order == (units > 0 ? -1 : 1));
	else
		CHECK(order == (exact ? 0 : -1) &&
		      decimals_compare(&(Decimal){units + 1, exponent}, decimal) > 0);
}

static void
arithmetic_matches_longhand(void)
{
	int nlonger = 0;

	for (int number = 0; number < 20000; number++)
	{
		start_case(number);

		Longhand longhands[2];
		Decimal left = random_decimal(&longhands[0]);
		Decimal right = random_decimal(&longhands[1]);
		Decimal sum = decimal_add(&left, &right);
		Decimal difference = decimal_subtract(&left, &right);
		Decimal restored = decimal_subtract(&sum, &right);
		Longhand true_sum = longhand_add(longhands[0], &longhands[1], 1);
		Longhand true_difference = longhand_add(longhands[0], &longhands[1], -1);
		Decimal product = decimal_multiply(&left, &right);
		Longhand true_product;

		if (number % 4 == 0 && longhand_multiply(&longhands[0], &longhands[1], &true_product))
			check_equal(&product, &true_product);
		check_equal(&sum, &true_sum);
		check_equal(&difference, &true_difference);
		check_text(&sum, &true_sum);
		check_units(&sum, roll(120) - 70);
		CHECK(decimals_compare(&left, &right) == longhand_sign(&true_difference));
		CHECK(decimals_compare(&sum, &left) == longhand_sign(&longhands[1]));
		CHECK(decimals_compare(&restored, &left) == 0);
		nlonger += sum.longer != NULL;
	}
	CHECK(nlonger > 4000 && nlonger < 16000);
}

/* Returns the units' total. */
static Wide
check_rounding(const Weighted *edges, Scale scale)
{
	const Network *network = &edges->network;
	Wide total = 0;
	int nrounded = 0;

	for (int edge = 0; edge < network->nedges; edge++)
	{
		Wide units = network->wide ? network->wide_weights[edge] : network->weights[edge];
		Decimal weight = true_weight(edges, edge);

		if (scale.cap != NO_CAP && decimals_compare(&weight, &(Decimal){1, scale.cap}) > 0)
			weight = (Decimal){1, scale.cap};

		int order = decimals_compare(&(Decimal){units, scale.exponent}, &weight);

		CHECK(order >= 0 && decimals_compare(&(Decimal){units - 1, scale.exponent}, &weight) < 0);
		nrounded += order > 0;
		total += units;
	}
	CHECK(nrounded == scale.error && (nrounded == 0 || !scale.exact));
	return total;
}

static void
units_keep_their_promises(void)
{
	int seen[NREACHES] = {0};

	for (int number = 0; number < 3000; number++)
	{
		start_case(number);

		Weighted edges = with_true_weights(random_graph(2 + roll(20)), number % NREACHES);
		Scale scale = weights_scale(&edges);

		CHECK(check_rounding(&edges, scale) < (edges.network.wide ? WIDE_LIMIT : WEIGHT_LIMIT));
		CHECK(scale.exact || number % NREACHES == REACH_ENDLESS);
		seen[edges.network.wide + !scale.exact]++;
		while (scale.error > 0)
		{
			Scale finer =
				weights_round(&edges, weights_cap_above(&edges, scale, least_trusted_value(scale)));

			CHECK(finer.exponent < scale.exponent && check_rounding(&edges, finer) < WIDE_LIMIT);
			scale = finer;
		}
	}
	CHECK(seen[REACH_NARROW] > 500 && seen[REACH_WIDE] > 500 && seen[REACH_ENDLESS] > 500);
}

const Test number_tests[] = {
	{"arithmetic_matches_longhand", arithmetic_matches_longhand},
	{"units_keep_their_promises", units_keep_their_promises},
	{NULL, NULL},
};

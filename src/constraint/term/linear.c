/*
 * Linear matroids, exactly, by elimination modulo primes.
 *
 * Integer vectors that are independent modulo one prime are independent. If they
 * are dependent modulo primes whose product exceeds Hadamard's bound, each maximal
 * minor is a multiple of that product and smaller than it, hence zero. So the
 * usual step is O(rank * dimension), and only a dependence needs more primes.
 */
#include <math.h>

#include "base/store/parcel.h"
#include "constraint/term/terms.h"

/* Primes are taken downwards from 2^31, so that a product of residues fits in 64 bits. */
#define FIRST_PRIME 2147483647u
#define BITS_PER_PRIME 30

typedef struct LinearTerm
{
	Term base;
	const DecimalList *vectors;
	int dimension;
	uint32_t *primes;
	size_t nprimes;
	size_t prime_capacity;
} LinearTerm;

/* Each row is its element, its pivot column, then the reduced vector. */
enum
{
	ROW_ELEMENT,
	ROW_PIVOT,
	ROW_VECTOR
};

typedef struct Basis
{
	uint32_t *rows;
	size_t capacity;
	int rank;
	size_t prime_index;
} Basis;

static uint32_t
nth_prime(LinearTerm *linear, size_t index)
{
	while (linear->nprimes <= index)
	{
		uint32_t candidate =
			linear->nprimes == 0 ? FIRST_PRIME : linear->primes[linear->nprimes - 1] - 2;

		for (uint32_t divisor = 3; divisor * divisor <= candidate; divisor += 2)
			if (candidate % divisor == 0)
			{
				candidate -= 2;
				divisor = 1;
			}
		host_tick(30000);
		RESERVE(linear->primes, linear->prime_capacity, linear->nprimes + 1);
		linear->primes[linear->nprimes++] = candidate;
	}
	return linear->primes[index];
}

static uint32_t *
row_of(const LinearTerm *linear, const Basis *basis, int row)
{
	return basis->rows + (size_t) row * (ROW_VECTOR + linear->dimension);
}

static Decimal
entry_of(const LinearTerm *linear, uint32_t element, int index)
{
	return decimal_list_get(linear->vectors, (size_t) element * linear->dimension + index);
}

/* Scaling a vector changes no dependence, so each is brought to integers by its own unit. */
static int
unit_of(const LinearTerm *linear, uint32_t element)
{
	int exponent = INT_MAX;

	for (int i = 0; i < linear->dimension; i++)
	{
		Decimal entry = entry_of(linear, element, i);

		if (entry.mantissa != 0)
			exponent = LESSER(exponent, decimal_last_place(&entry));
	}
	return exponent;
}

/* The entry, in units of 10^exponent, modulo the prime. */
static uint32_t
residue_of(const Decimal *entry, int exponent, uint64_t prime)
{
	Wide size = wide_abs(entry->mantissa);
	uint64_t residue = 0;
	uint64_t power = 10;

	if (size == 0)
		return 0;
	if (entry->longer == NULL)
		residue = size == (int64_t) size ? (uint64_t) size % prime : (uint64_t) (size % prime);
	for (int i = entry->longer != NULL ? entry->longer->count : 0; i-- > 0;)
		residue = (residue * LIMB_BASE + entry->longer->limbs[i]) % prime;
	for (int shift = decimal_last_place(entry) - exponent; shift > 0; shift /= 2)
	{
		if (shift % 2 == 1)
			residue = residue * power % prime;
		power = power * power % prime;
	}
	return (uint32_t) (entry->mantissa < 0 && residue > 0 ? prime - residue : residue);
}

/* Reduces row `row` by those before it. Returns false if nothing is left of it. */
static bool
reduce_row(LinearTerm *linear, const Basis *basis, int row)
{
	uint64_t prime = nth_prime(linear, basis->prime_index);
	uint32_t *target = row_of(linear, basis, row);
	uint32_t *vector = target + ROW_VECTOR;
	int exponent = unit_of(linear, target[ROW_ELEMENT]);

	for (int i = 0; i < linear->dimension; i++)
	{
		Decimal entry = entry_of(linear, target[ROW_ELEMENT], i);

		vector[i] = residue_of(&entry, exponent, prime);
	}
	for (int earlier = 0; earlier < row; earlier++)
	{
		const uint32_t *source = row_of(linear, basis, earlier);
		uint64_t scale = source[ROW_VECTOR + source[ROW_PIVOT]];
		uint64_t factor = prime - vector[source[ROW_PIVOT]];

		host_tick(linear->dimension);
		for (int i = 0; factor != prime && i < linear->dimension; i++)
			vector[i] = (uint32_t) ((scale * vector[i] + factor * source[ROW_VECTOR + i]) % prime);
	}
	for (target[ROW_PIVOT] = 0; target[ROW_PIVOT] < (uint32_t) linear->dimension;
	     target[ROW_PIVOT]++)
		if (vector[target[ROW_PIVOT]] != 0)
			return true;
	return false;
}

/* The bits in Hadamard's bound, rounded up generously. */
static double
minor_bits(const LinearTerm *linear, const Basis *basis)
{
	double bits = 1;

	for (int row = 0; row < basis->rank; row++)
	{
		uint32_t element = row_of(linear, basis, row)[ROW_ELEMENT];
		int exponent = unit_of(linear, element);
		int digits = 0;

		host_tick(linear->dimension);
		for (int i = 0; i < linear->dimension; i++)
		{
			Decimal entry = entry_of(linear, element, i);

			if (entry.mantissa != 0)
				digits = GREATER(digits, decimal_magnitude(&entry) - exponent);
		}
		bits += digits * log2(10) + log2(linear->dimension) / 2;
	}
	return bits;
}

static bool
linear_add(Term *term, void *state, int element)
{
	LinearTerm *linear = (LinearTerm *) term;
	Basis *basis = state;

	if (basis->rank == linear->dimension)
		return false;
	RESERVE(basis->rows, basis->capacity,
	        (size_t) (basis->rank + 1) * (ROW_VECTOR + linear->dimension));
	row_of(linear, basis, basis->rank)[ROW_ELEMENT] = element;
	if (reduce_row(linear, basis, basis->rank++))
		return true;

	/* Every earlier prime has failed on a subset, so all of them count towards the bound. */
	double bits = minor_bits(linear, basis);

	while ((double) ++basis->prime_index * BITS_PER_PRIME < bits)
	{
		int row = 0;

		while (row < basis->rank && reduce_row(linear, basis, row))
			row++;
		if (row == basis->rank)
			return true;
	}
	return false;
}

static void
linear_release(void *state)
{
	host_free(((Basis *) state)->rows);
}

static void
linear_carry(Term *term, Parcel *parcel, int nelements)
{
	LinearTerm *linear = (LinearTerm *) term;

	if (CARRY_RECORDS(parcel, linear->vectors, 1))
		carry_decimal_list(parcel, linear->vectors);
	if (parcel->unpacks)
		*linear = (LinearTerm){*term, linear->vectors, linear->dimension};
}

static const TermOps linear_ops = {.state_size = sizeof(Basis),
                                   .add = linear_add,
                                   .release = linear_release,
                                   .carry = linear_carry,
                                   .size = sizeof(LinearTerm)};

Term *
linear_term(const DecimalList *vectors, int dimension)
{
	LinearTerm term = {.base.ops = &linear_ops, .vectors = vectors, .dimension = dimension};

	return host_copy(&term, 1, sizeof(term));
}

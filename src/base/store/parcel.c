/* A parcel has a label for each pointer that is not NULL, and after each new one its block. */
#include "base/store/parcel.h"

#define ALIGNMENT 16
#define FIRST_BLOCKS 64

typedef struct Carried
{
	void *address;
	size_t bytes;
} Carried;

typedef struct Label
{
	int number; /* of the block; the next one, if it is new */
	size_t bytes;
} Label;

/* Where it lies tells where the library does. */
static const char landmark;

/* Returns the place of so many bytes, or NULL if it only measures. */
static char *
advance(Parcel *parcel, size_t bytes)
{
	char *place = parcel->bytes != NULL ? parcel->bytes + parcel->size : NULL;

	parcel->size += (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
	return place;
}

static void
append(Parcel *parcel, const void *data, size_t bytes)
{
	char *place = advance(parcel, bytes);

	host_tick(1);
	if (place != NULL)
		host_copy_to(place, data, bytes);
}

Parcel
parcel_start_packing(void *bytes)
{
	Parcel parcel = {bytes, .numbers = pair_counts_create(FIRST_BLOCKS)};

	append(&parcel, &(uintptr_t){(uintptr_t) &landmark}, sizeof(uintptr_t));
	return parcel;
}

Parcel
parcel_start_unpacking(const void *bytes)
{
	Parcel parcel = {(char *) bytes, .unpacks = true,
	                 .relocation = (uintptr_t) &landmark - *(const uintptr_t *) bytes};

	advance(&parcel, sizeof(uintptr_t));
	return parcel;
}

void
parcel_finish(Parcel *parcel)
{
	host_free(parcel->blocks);
	host_free(parcel->numbers.slots);
}

static PairCount *
slot_of(const Parcel *parcel, const void *address)
{
	uint64_t bits = (uintptr_t) address;
	PairCount *slot = pair_counts_find(&parcel->numbers, (int) (bits >> 32), (int) bits);

	*slot = (PairCount){(int) (bits >> 32), (int) bits, slot->count};
	return slot;
}

static void
add_block(Parcel *parcel, void *address, size_t bytes)
{
	RESERVE(parcel->blocks, parcel->capacity, parcel->nblocks + 1);
	parcel->blocks[parcel->nblocks++] = (Carried){address, bytes};
}

static void
make_room_for_a_number(Parcel *parcel)
{
	if (2 * (size_t) parcel->nblocks < parcel->numbers.mask)
		return;
	host_free(parcel->numbers.slots);
	parcel->numbers = pair_counts_create(2 * (size_t) parcel->nblocks);
	for (int i = 0; i < parcel->nblocks; i++)
	{
		host_tick(1);
		slot_of(parcel, parcel->blocks[i].address)->count = i + 1;
	}
}

/* A record has the address of its first field, so a block that it has had may be too short. */
static bool
pack(Parcel *parcel, void *address, size_t bytes)
{
	make_room_for_a_number(parcel);

	PairCount *slot = slot_of(parcel, address);
	bool is_new = slot->count == 0 || parcel->blocks[slot->count - 1].bytes < bytes;

	if (is_new)
	{
		add_block(parcel, address, bytes);
		slot->count = parcel->nblocks;
	}
	append(parcel, &(Label){slot->count - 1, bytes}, sizeof(Label));
	append(parcel, address, is_new ? bytes : 0);
	return is_new;
}

static bool
unpack(Parcel *parcel, void **address, bool is_private)
{
	const Label *label = (const Label *) advance(parcel, sizeof(Label));
	bool is_new = label->number == parcel->nblocks;

	host_tick(1);
	if (is_new)
	{
		char *block = advance(parcel, label->bytes);

		add_block(parcel, is_private ? host_copy(block, label->bytes, 1) : block, label->bytes);
	}
	*address = parcel->blocks[label->number].address;
	return is_new;
}

bool
parcel_carry(Parcel *parcel, void *field, size_t bytes, bool is_private)
{
	void **address = (void **) field;

	if (*address == NULL)
		return false;
	return parcel->unpacks ? unpack(parcel, address, is_private) : pack(parcel, *address, bytes);
}

void
carry_constant(Parcel *parcel, void *field)
{
	if (parcel->unpacks)
		*(uintptr_t *) field += parcel->relocation;
}

void
carry_decimal(Parcel *parcel, const Decimal *decimal)
{
	CARRY_BYTES(parcel, decimal->longer,
	            offsetof(Digits, limbs) + decimal->longer->count * sizeof(uint32_t), false);
}

void
carry_decimal_list(Parcel *parcel, const DecimalList *list)
{
	CARRY_ARRAY(parcel, list->mantissas, list->count);
	CARRY_ARRAY(parcel, list->exponents, list->count);
	if (list->large != NULL && CARRY_RECORDS(parcel, list->large, list->nlarge))
		for (size_t i = 0; i < list->nlarge; i++)
			carry_decimal(parcel, &list->large[i]);
}

void
carry_bound(Parcel *parcel, const Bound *bound)
{
	if (bound->values != NULL && CARRY_RECORDS(parcel, bound->values, bound->nparts + 1))
		for (int part = 0; part <= bound->nparts; part++)
			carry_decimal(parcel, &bound->values[part]);
}

/* With no `first`, each bucket has one item. */
void
carry_buckets(Parcel *parcel, const Buckets *buckets, int count)
{
	CARRY_ARRAY(parcel, buckets->first, count + 1);
	CARRY_ARRAY(parcel, buckets->items, buckets->first != NULL ? buckets->first[count] : count);
}

void
carry_network(Parcel *parcel, const Network *network)
{
	CARRY_ARRAY(parcel, network->first_pin, network->nedges + 1);
	CARRY_ARRAY(parcel, network->pins, network_first_pin(network, network->nedges));
	CARRY_BYTES(parcel, network->weights,
	            network->nedges * (network->wide ? sizeof(Wide) : sizeof(Weight)), false);
}

void
carry_pair_amounts(Parcel *parcel, const PairAmounts *pairs, int nelements, int nparts)
{
	CARRY_ARRAY(parcel, pairs->class_of, nparts);
	carry_decimal_list(parcel, &pairs->moving);
	carry_decimal_list(parcel, &pairs->staying);
	CARRY_ARRAY(parcel, pairs->start, nelements);
}

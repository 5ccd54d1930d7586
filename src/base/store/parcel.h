/*
 * Carries linked data to another process, through one flat block.
 *
 * One routine for each type names its pointers, and serves to measure, to pack and to unpack. It
 * changes nothing until it unpacks. Pointers that were equal are equal again.
 */
#ifndef SSFM_PARCEL_H
#define SSFM_PARCEL_H

#include "base/container/pair_counts.h"
#include "base/number/bound.h"
#include "base/number/pair_amounts.h"
#include "base/number/weights.h"

typedef struct Parcel
{
	char *bytes; /* NULL while it only measures */
	size_t size; /* so far */
	bool unpacks;
	bool is_refused; /* it met something that no other process can use */

	/* The blocks so far. Packing knows their sizes, and unpacking their new places. */
	struct Carried *blocks;
	size_t capacity;
	int nblocks;
	PairCounts numbers;   /* packing: by address, one more than a block's number */
	uintptr_t relocation; /* unpacking: how far this library lies from the packer's */
} Parcel;

/* `bytes` must be aligned for any type, or NULL to measure. */
extern Parcel parcel_start_packing(void *bytes);

/* It must be the same build of the library. The bytes are never changed, and must last. */
extern Parcel parcel_start_unpacking(const void *bytes);
extern void parcel_finish(Parcel *parcel);

/* `field` is the address of a pointer. It returns false for NULL, or a block that it has had. */
extern bool parcel_carry(Parcel *parcel, void *field, size_t bytes, bool is_private);

/* Only the packer works out a size, so that may depend on data which is not yet unpacked. */
#define CARRY_BYTES(parcel, pointer, bytes, is_private)                                            \
	parcel_carry(parcel, (void *) &(pointer),                                                      \
	             (parcel)->unpacks || (pointer) == NULL ? 0 : (bytes), is_private)

/* An array with no pointers in it, which is only read. It stays in the parcel. */
#define CARRY_ARRAY(parcel, pointer, count)                                                        \
	((void) CARRY_BYTES(parcel, pointer, (size_t) (count) * sizeof(*(pointer)), false))

/* Each process gets a copy. If this is true, the caller must go on with the pointers in that. */
#define CARRY_RECORDS(parcel, pointer, count)                                                      \
	CARRY_BYTES(parcel, pointer, (size_t) (count) * sizeof(*(pointer)), true)

/* A pointer to a constant of this library. */
extern void carry_constant(Parcel *parcel, void *field);

/* The pointers in each of these. What is const is so for all but the one that unpacks it. */
extern void carry_decimal(Parcel *parcel, const Decimal *decimal);
extern void carry_decimal_list(Parcel *parcel, const DecimalList *list);
extern void carry_bound(Parcel *parcel, const Bound *bound);
extern void carry_buckets(Parcel *parcel, const Buckets *buckets, int count);
extern void carry_network(Parcel *parcel, const Network *network);
extern void carry_pair_amounts(Parcel *parcel, const PairAmounts *pairs, int nelements, int nparts);

#endif

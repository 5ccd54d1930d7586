/*
 * Numbers ids a batch at a time. One at a time, each lookup in a large dictionary
 * waits for memory, and that takes longer than fetching the row did.
 */
#ifndef SSFM_ID_BATCH_H
#define SSFM_ID_BATCH_H

#include "core/random.h"

#include "pg/id/ids.h"

#define ID_BATCH_SIZE 128
#define ID_BATCH_MAX_BYTES 56

typedef struct PendingId
{
	uint32 hash;
	int length; /* 0 for an integer that needs no hash */
	union
	{
		int64 integer;
		char bytes[ID_BATCH_MAX_BYTES];
	};
} PendingId;

/* A word at a time. hash_bytes was among the costliest steps of reading text ids. */
static inline uint32
id_hash(const char *bytes, int length)
{
	uint64 hash = random_mix(length);
	uint64 word = 0;

	for (int at = 0; at + 8 < length; at += 8)
	{
		memcpy(&word, bytes + at, 8);
		hash = random_mix(hash + word);
	}
	if (length >= 8)
		memcpy(&word, bytes + length - 8, 8);
	else
		for (int at = 0; at < length; at++)
			word = word << 8 | (unsigned char) bytes[at];
	return (uint32) random_mix(hash + word);
}

static inline bool
id_reader_can_batch(const IdReader *reader)
{
	return reader->ids->kind != ID_OTHER && reader->cast == NULL && !reader->parses;
}

/* Copies the id. False if it is too long, or may be blank. */
static inline bool
id_batch_hold(const IdReader *reader, Datum value, PendingId *pending)
{
	const Ids *ids = reader->ids;
	const char *bytes = pending->bytes;

	if (ids->kind == ID_INTEGER)
	{
		pending->integer = integer_of(value, reader->type);
		pending->length = 0;
		if ((uint64) pending->integer < ids->direct_size)
			return true;
		pending->length = sizeof(int64);
	}
	else
	{
		const char *datum = DatumGetPointer(value);
		bool is_varlena = ids->type_length == -1;

		if (is_varlena && (VARATT_IS_EXTERNAL(datum) || VARATT_IS_COMPRESSED(datum) ||
		                   VARSIZE_ANY_EXHDR(datum) > ID_BATCH_MAX_BYTES))
			return false;
		pending->length = is_varlena ? (int) VARSIZE_ANY_EXHDR(datum) : ids->type_length;
		bytes = is_varlena ? VARDATA_ANY(datum) : datum;
		if (is_varlena && (pending->length == 0 || (unsigned char) bytes[0] <= ' '))
			return false;
		if (ids->type == BPCHAROID)
			pending->length = unpadded_length(bytes, pending->length);
		memcpy(pending->bytes, bytes, pending->length);
	}
	pending->hash = id_hash(bytes, pending->length);

	return true;
}

/* In ids.c. */
extern void id_batch_number(Ids *ids, const PendingId *pending, int count, int *numbers);

#endif

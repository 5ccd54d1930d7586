/*
 * Numbers ids a batch at a time. One at a time, each lookup in a large dictionary
 * waits for memory, and that takes longer than fetching the row did. In a batch, that
 * memory comes while the next rows are fetched.
 */
#ifndef SSFM_ID_BATCH_H
#define SSFM_ID_BATCH_H

#include "pg/id/ids.h"

static inline bool
id_reader_can_batch(const IdReader *reader)
{
	return reader->ids->kind != ID_OTHER && reader->cast == NULL && !reader->parses;
}

/* Copies the id to a place in the batch. False if it is too long, or may be blank. */
static inline bool
id_batch_hold(IdBatch *batch, int place, const IdReader *reader, Datum value)
{
	const Ids *ids = reader->ids;

	if (ids->kind == ID_INTEGER)
	{
		integer_ids_prefetch(&ids->integers,
		                     batch->integers[place] = integer_of(value, reader->type));
		return true;
	}

	PendingId *pending = &batch->images[place];
	const char *datum = DatumGetPointer(value);
	bool is_varlena = ids->type_length == -1;

	if (is_varlena && (VARATT_IS_EXTERNAL(datum) || VARATT_IS_COMPRESSED(datum) ||
	                   VARSIZE_ANY_EXHDR(datum) > ID_BATCH_MAX_BYTES))
		return false;

	const char *bytes = is_varlena ? VARDATA_ANY(datum) : datum;

	pending->length = is_varlena ? (int) VARSIZE_ANY_EXHDR(datum) : ids->type_length;
	if (is_varlena && (pending->length == 0 || (unsigned char) bytes[0] <= ' '))
		return false;
	if (ids->type == BPCHAROID)
		pending->length = unpadded_length(bytes, pending->length);
	memcpy(pending->bytes, bytes, pending->length);
	pending->hash = id_hash(bytes, pending->length);
	__builtin_prefetch(&ids->slots[pending->hash & (ids->nslots - 1)]);
	return true;
}

#endif

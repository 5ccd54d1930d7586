/*
 * Numbers ids a batch at a time. One at a time, each lookup in a large dictionary
 * waits for memory, and that takes longer than fetching the row did.
 */
#ifndef SSFM_ID_BATCH_H
#define SSFM_ID_BATCH_H

#include "pg/id/ids.h"

#define ID_BATCH_SIZE 128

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

#endif

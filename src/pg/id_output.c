/* Ids on their way out: in order, as text, and in arrays. */
#include "pg/server.h"

#include "utils/uuid.h"

#include "core/sort.h"
#include "pg/ids.h"

#define UUID_TEXT_LENGTH 36

int
ids_compare(const Ids *ids, int left, int right)
{
	int left_length;
	int right_length;

	if (ids->kind == ID_INTEGER)
		return (ids->keys[left] > ids->keys[right]) - (ids->keys[left] < ids->keys[right]);
	if (ids->kind == ID_OTHER)
		return DatumGetInt32(FunctionCall2Coll(ids->comparator, ids->collation,
		                                       ids_datum(ids, left), ids_datum(ids, right)));

	const char *left_bytes = ids_bytes(ids, left, &left_length);
	const char *right_bytes = ids_bytes(ids, right, &right_length);
	int order = memcmp(left_bytes, right_bytes, Min(left_length, right_length));

	return order != 0 ? order : left_length - right_length;
}

static int
compare_numbers(int left, int right, void *ids)
{
	return ids_compare(ids, left, right);
}

static int
shared_prefix(const Ids *ids, const int *numbers, int count)
{
	int shared;
	const char *first = ids_bytes(ids, numbers[0], &shared);

	for (int i = 1; i < count && shared > 0; i++)
	{
		int length;
		const char *bytes = ids_bytes(ids, numbers[i], &length);
		int same = 0;

		host_tick(1 + shared);
		while (same < Min(shared, length) && bytes[same] == first[same])
			same++;
		shared = same;
	}
	return shared;
}

/* Keys that differ are in the ids' order. Equal keys decide nothing. */
static uint64
sort_key(const Ids *ids, int number, int skipped)
{
	uint64 key = 0;
	int length;

	if (ids->kind == ID_INTEGER)
		return (uint64) ids->keys[number] ^ (UINT64CONST(1) << 63);
	if (ids->kind == ID_OTHER)
		return 0;

	const char *bytes = ids_bytes(ids, number, &length);

	for (int at = skipped; at < skipped + 8; at++)
		key = key << 8 | (at < length ? (unsigned char) bytes[at] : 0);
	return key;
}

void
ids_sort(const Ids *ids, int *numbers, int count)
{
	if (count < 2)
		return;

	Keyed *keyed = NEW_ARRAY(Keyed, count);
	int skipped = ids->kind == ID_BYTES ? shared_prefix(ids, numbers, count) : 0;

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		keyed[i] = (Keyed){sort_key(ids, numbers[i], skipped), numbers[i]};
	}
	sort_keyed(keyed, count);
	for (int i = 0, run = 0; i < count; i++)
	{
		host_tick_at(i);
		numbers[i] = keyed[i].item;
		if (i + 1 < count && keyed[i + 1].key == keyed[i].key)
			continue;
		if (i > run)
			sort_items(numbers + run, i + 1 - run, compare_numbers, unconstify(Ids *, ids));
		run = i + 1;
	}
	host_free(keyed);
}

/* uuid_out allocates, and takes longer than the solve does for each member. */
static void
append_uuid(StringInfo buffer, const char *bytes)
{
	char text[UUID_TEXT_LENGTH];
	char *at = text;

	for (int i = 0; i < UUID_LEN; i++)
	{
		if (i == 4 || i == 6 || i == 8 || i == 10)
			*at++ = '-';
		*at++ = "0123456789abcdef"[(unsigned char) bytes[i] >> 4];
		*at++ = "0123456789abcdef"[bytes[i] & 15];
	}
	appendBinaryStringInfo(buffer, text, UUID_TEXT_LENGTH);
}

static void
append_id(StringInfo buffer, const Ids *ids, int number)
{
	int length;

	if (ids->kind == ID_INTEGER)
	{
		enlargeStringInfo(buffer, MAXINT8LEN + 1);
		buffer->len += pg_lltoa(ids->keys[number], buffer->data + buffer->len);
	}
	else if (ids->kind == ID_OTHER)
	{
		char *text =
			OutputFunctionCall(unconstify(FmgrInfo *, &ids->output), ids_datum(ids, number));

		appendStringInfoString(buffer, text);
		pfree(text);
	}
	else if (ids->type == UUIDOID)
		append_uuid(buffer, ids_bytes(ids, number, &length));
	else
	{
		const char *bytes = ids_bytes(ids, number, &length);

		appendBinaryStringInfo(buffer, bytes, length);
	}
}

char *
ids_text(const Ids *ids, int number)
{
	StringInfoData buffer = {.data = palloc0(64), .maxlen = 64};

	append_id(&buffer, ids, number);
	return buffer.data;
}

static inline void
append_zeroes(StringInfo buffer, int count)
{
	if (buffer->len + count + (int) sizeof(int64) >= buffer->maxlen)
		enlargeStringInfo(buffer, count + (int) sizeof(int64));
	for (int i = 0; i < count; i += sizeof(int64))
		memset(buffer->data + buffer->len + i, 0, sizeof(int64));
	buffer->len += count;
}

/* Written in place: construct_array would need a copy of each member, and cannot be cancelled. */
Datum
ids_text_array(const Ids *ids, const int *numbers, int count)
{
	int *sorted = host_copy(numbers, count, sizeof(int));
	StringInfoData buffer;

	ids_sort(ids, sorted, count);
	initStringInfo(&buffer);
	append_zeroes(&buffer, ARR_OVERHEAD_NONULLS(1));
	for (int i = 0; i < count; i++)
	{
		int start = buffer.len;

		if (i + 8 < count)
			__builtin_prefetch(&ids->keys[sorted[i + 8]]);
		append_zeroes(&buffer, VARHDRSZ);
		append_id(&buffer, ids, sorted[i]);
		SET_VARSIZE(buffer.data + start, buffer.len - start);
		append_zeroes(&buffer, (int) INTALIGN(buffer.len) - buffer.len);
		host_tick(buffer.len - start);
	}
	host_free(sorted);

	ArrayType *array = (ArrayType *) buffer.data;

	SET_VARSIZE(array, buffer.len);
	array->ndim = 1;
	array->elemtype = TEXTOID;
	ARR_DIMS(array)[0] = count;
	ARR_LBOUND(array)[0] = 1;
	return PointerGetDatum(array);
}

Oid
ids_array_type(const Ids *ids)
{
	Oid type = get_array_type(ids->type);

	if (!OidIsValid(type))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
		        errmsg("ids of type %s cannot be passed in an array", format_type_be(ids->type)),
		        errhint("Cast the ids to text in a query."));
	return type;
}

Datum
ids_array(const Ids *ids, const int *numbers, int count)
{
	Datum *datums = NEW_ARRAY(Datum, count);

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		datums[i] = ids_datum(ids, numbers[i]);
	}

	ArrayType *array =
		construct_array(datums, count, ids->type, ids->type_length, ids->by_value, ids->alignment);

	host_free(datums);
	return PointerGetDatum(array);
}

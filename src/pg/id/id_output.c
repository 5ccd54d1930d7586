/* Ids on their way out: in order, as text, and in arrays. */
#include "pg/server.h"

#include "utils/float.h"
#include "utils/uuid.h"

#include "base/container/sort.h"
#include "base/container/union_find.h"
#include "pg/id/ids.h"

#define UUID_TEXT_LENGTH 36
#define DENSE_RATIO 4
#define PREFETCH_DISTANCE ((ptrdiff_t) 8)

int
ids_compare(const Ids *ids, int left, int right)
{
	int left_length;
	int right_length;

	if (ids->kind == ID_INTEGER)
		return (ids->keys[left] > ids->keys[right]) - (ids->keys[left] < ids->keys[right]);
	if (!ids->sorts_bytewise)
		return DatumGetInt32(FunctionCall2Coll(ids->comparator, ids->collation,
		                                       ids_datum(ids, left), ids_datum(ids, right)));

	const char *left_bytes = ids_bytes(ids, left, &left_length);
	const char *right_bytes = ids_bytes(ids, right, &right_length);
	int order = memcmp(left_bytes, right_bytes, Min(left_length, right_length));

	return order != 0 ? order : left_length - right_length;
}

/* For a loop over numbers in no particular order. */
PREFETCHER void
prefetch_ids(const Ids *ids, const int *numbers, int count)
{
	if (count <= 2 * PREFETCH_DISTANCE)
		return;
	__builtin_prefetch(&ids->keys[numbers[2 * PREFETCH_DISTANCE]]);
	if (ids->kind != ID_INTEGER)
		__builtin_prefetch(&ids->entries[ids->keys[numbers[PREFETCH_DISTANCE]] + 1]);
}

int
ids_compare_items(int left, int right, void *ids)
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
	if (!ids->sorts_bytewise)
		return 0;

	const char *bytes = ids_bytes(ids, number, &length);

	for (int at = skipped; at < skipped + 8; at++)
		key = key << 8 | (at < length ? (unsigned char) bytes[at] : 0);
	return key;
}

/* Dense integers each go straight to their place. Returns false if they are not dense. */
static bool
sort_by_address(const Ids *ids, int *numbers, int count)
{
	int64 least = PG_INT64_MAX;
	int64 greatest = PG_INT64_MIN;

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		least = Min(least, ids->keys[numbers[i]]);
		greatest = Max(greatest, ids->keys[numbers[i]]);
	}

	uint64 span = (uint64) greatest - (uint64) least;

	if (span >= DENSE_RATIO * (uint64) count)
		return false;

	int *places = NEW_ZEROED(int, span + 1); /* a number plus one */

	for (int i = 0; i < count; i++)
	{
		host_tick_at(i);
		places[ids->keys[numbers[i]] - least] = numbers[i] + 1;
	}
	for (uint64 at = 0; at <= span; at++)
	{
		host_tick_at(at);
		if (places[at] != 0)
			*numbers++ = places[at] - 1;
	}
	host_free(places);
	return true;
}

void
ids_sort(const Ids *ids, int *numbers, int count)
{
	if (count < 2 || (ids->kind == ID_INTEGER && sort_by_address(ids, numbers, count)))
		return;

	Keyed *keyed = NEW_ARRAY(Keyed, count);
	int skipped = ids->sorts_bytewise ? shared_prefix(ids, numbers, count) : 0;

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
			sort_items(numbers + run, i + 1 - run, ids_compare_items, unconstify(Ids *, ids));
		run = i + 1;
	}
	host_free(keyed);
}

/* uuid_out allocates, and takes longer than the solve does for each member. */
static void
format_uuid(const char *bytes, char *text)
{
	for (int i = 0; i < UUID_LEN; i++)
	{
		if (i == 4 || i == 6 || i == 8 || i == 10)
			*text++ = '-';
		*text++ = "0123456789abcdef"[(unsigned char) bytes[i] >> 4];
		*text++ = "0123456789abcdef"[bytes[i] & 15];
	}
}

/* A float that lost digits to extra_float_digits would no longer name its vertex. */
static char *
print_in_full(const Ids *ids, int number)
{
	int setting = extra_float_digits;
	char *volatile text = NULL;

	PG_TRY();
	{
		extra_float_digits = 1;
		text = OutputFunctionCall(unconstify(FmgrInfo *, &ids->output), ids_datum(ids, number));
	}
	PG_FINALLY();
	{
		extra_float_digits = setting;
	}
	PG_END_TRY();
	return text;
}

/*
 * The text is in `scratch`, in the dictionary, or for ID_OTHER newly allocated. It need not
 * end in NUL.
 */
static inline const char *
text_of(const Ids *ids, int number, char *scratch, int *length)
{
	if (ids->kind == ID_INTEGER)
	{
		*length = pg_lltoa(ids->keys[number], scratch);
		return scratch;
	}
	if (ids->kind == ID_OTHER)
	{
		const char *text = print_in_full(ids, number);

		*length = (int) strlen(text);
		return text;
	}
	if (ids->type != UUIDOID)
		return ids_bytes(ids, number, length);
	format_uuid(ids_bytes(ids, number, length), scratch);
	*length = UUID_TEXT_LENGTH;
	return scratch;
}

int *
ids_in_order(const Ids *ids, int count)
{
	int *order = identity_array(count);

	ids_sort(ids, order, count);
	return order;
}

char *
ids_text(const Ids *ids, int number)
{
	char scratch[UUID_TEXT_LENGTH];
	int length;
	const char *text = text_of(ids, number, scratch, &length);

	return pnstrdup(text, length);
}

int
ids_typical_text_bytes(const Ids *ids)
{
	if (ids->type == UUIDOID)
		return VARHDRSZ + UUID_TEXT_LENGTH;
	if (ids->kind == ID_BYTES && ids->count > 0)
		return (int) ((ids->nentries / ids->count) * sizeof(IdEntry));
	/* The digits of the latest integer stand for the others. */
	if (ids->kind == ID_INTEGER && ids->count > 0)
		return VARHDRSZ +
		       Max(INTALIGN(pg_lltoa(ids->keys[ids->count - 1], (char[MAXINT8LEN + 1]){0})), 8);
	return VARHDRSZ + 8;
}

/* Written in place: construct_array would need a copy of each member, and cannot be cancelled. */
ArrayType *
ids_text_array(const Ids *ids, const int *numbers, int count)
{
	int *sorted = host_copy(numbers, count, sizeof(int));
	size_t size = ARR_OVERHEAD_NONULLS(1);
	size_t capacity = size + ids_typical_text_bytes(ids) * (size_t) count;
	char *bytes = NEW_ARRAY(char, capacity);

	ids_sort(ids, sorted, count);
	for (int i = 0; i < count; i++)
	{
		char scratch[UUID_TEXT_LENGTH];
		int length;
		const char *text = text_of(ids, sorted[i], scratch, &length);
		size_t end = size + INTALIGN(VARHDRSZ + length);

		prefetch_ids(ids, sorted + i, count - i);
		host_tick(VARHDRSZ + length);
		if (end > MaxAllocSize)
			host_fail("a set's members take more than 1 GB as text");
		RESERVE(bytes, capacity, end);
		memset(bytes + end - sizeof(int), 0, sizeof(int));
		SET_VARSIZE(bytes + size, VARHDRSZ + length);
		memcpy(VARDATA(bytes + size), text, length);
		size = end;
		if (ids->kind == ID_OTHER)
			pfree(unconstify(char *, text));
	}
	host_free(sorted);

	ArrayType *array = (ArrayType *) bytes;

	*array = (ArrayType){.ndim = 1, .elemtype = TEXTOID};
	SET_VARSIZE(array, size);
	ARR_DIMS(array)[0] = count;
	ARR_LBOUND(array)[0] = 1;
	return array;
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

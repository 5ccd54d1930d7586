/*
 * Nothing in an answer is used as an index or a weight before it is checked. Thinning keeps each
 * cut up to the bound, so the thinned edges must also give each vertex its degree, as far as that.
 */
#include "pg/server.h"

#include "executor/executor.h"
#include "utils/arrayaccess.h"

#include "base/number/degrees.h"
#include "exact/thin/degree_bound.h"
#include "pg/runtime/run.h"
#include "pg/shard/digest.h"
#include "pg/shard/reply.h"

/* More than a table can hold, and small enough that totals cannot overflow. */
#define MAX_SHARD_EDGES ((int64) 1 << 42)

typedef struct Elements
{
	array_iter iterator;
	int count;
	int next;
	int16 length;
	bool by_value;
	char alignment;
} Elements;

typedef struct Reader
{
	HeapTupleHeader digest;
	Oid leaf;
	bool is_first;         /* of the shard's two answers */
	MemoryContext scratch; /* for one element */
} Reader;

void
reject_reply(Oid leaf, const char *fault)
{
	ereport(ERROR, errcode(ERRCODE_FDW_ERROR),
	        errmsg("the shard behind foreign table \"%s\" gave an answer that cannot be right",
	               get_rel_name(leaf)),
	        errdetail("%s", fault),
	        errhint("To fetch the rows instead, pass a query as \"edges\", such as 'TABLE name'."));
}

static Datum
field_of(const Reader *reader, DigestField field)
{
	bool is_null;
	Datum value = GetAttributeByNum(reader->digest, (AttrNumber) (field + 1), &is_null);

	if (is_null)
		reject_reply(reader->leaf, "A field is null.");
	return value;
}

/* `count` is the length that it must have, or -1. */
static Elements
elements_of(const Reader *reader, DigestField field, int count)
{
	ArrayType *array = DatumGetArrayTypeP(field_of(reader, field));
	Elements elements = {.count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array))};

	if (array_contains_nulls(array) || (count >= 0 && elements.count != count))
		reject_reply(reader->leaf, "An array holds a null, or has the wrong length.");
	get_typlenbyvalalign(ARR_ELEMTYPE(array), &elements.length, &elements.by_value,
	                     &elements.alignment);
	array_iter_setup(&elements.iterator, (AnyArrayType *) array);
	return elements;
}

static Datum
next_element(Elements *elements)
{
	bool is_null;

	host_tick(16);
	return array_iter_next(&elements->iterator, &is_null, elements->next++, elements->length,
	                       elements->by_value, elements->alignment);
}

static int *
read_ids(const Reader *reader, const EdgeSource *source, Census *census, int *count)
{
	Elements texts = elements_of(reader, DIGEST_IDS, -1);
	Oid type = source->id_type.type;
	IdReader id = id_reader(census->ids, type, source->ends[0].description);
	int *numbers = NEW_ARRAY(int, texts.count);
	FmgrInfo input;
	Oid function;
	Oid parameter;

	getTypeInputInfo(type, &function, &parameter);
	fmgr_info(function, &input);

	MemoryContext outer = MemoryContextSwitchTo(reader->scratch);

	for (int i = 0; i < texts.count; i++)
	{
		char *spelling = TextDatumGetCString(next_element(&texts));

		numbers[i] = id_read(&id, InputFunctionCall(&input, spelling, parameter, -1));
		if (reader->is_first)
			census_learn_spelling(census, numbers[i], spelling);
		MemoryContextReset(reader->scratch);
	}
	MemoryContextSwitchTo(outer);
	*count = texts.count;
	return numbers;
}

static DecimalList
read_numbers(const Reader *reader, DigestField field, int count)
{
	Elements elements = elements_of(reader, field, count);
	DecimalList numbers = decimal_list_with_room(count);
	MemoryContext outer = MemoryContextSwitchTo(reader->scratch);

	for (int i = 0; i < count; i++)
	{
		Decimal number;

		if (decimal_read(next_element(&elements), NUMERICOID, &number) != NUMBER_FINITE ||
		    number.mantissa < 0)
			reject_reply(reader->leaf, "A weight is negative, or not finite.");
		decimal_list_append(&numbers, &number);
		MemoryContextReset(reader->scratch);
	}
	MemoryContextSwitchTo(outer);
	return numbers;
}

static Weighted
read_edges(const Reader *reader, int nvertices)
{
	Elements ends[2] = {elements_of(reader, DIGEST_SOURCES, -1)};
	int count = ends[0].count;
	Weighted edges = {{nvertices, .pins = NEW_ARRAY(int, 2 * (size_t) count)},
	                  read_numbers(reader, DIGEST_WEIGHTS, count)};

	ends[1] = elements_of(reader, DIGEST_TARGETS, count);
	for (int edge = 0; edge < count; edge++)
	{
		int source = DatumGetInt32(next_element(&ends[0]));
		int target = DatumGetInt32(next_element(&ends[1]));

		if (Min(source, target) < 1 || Max(source, target) > nvertices || source == target)
			reject_reply(reader->leaf, "An edge does not join two of its vertices.");
		network_add_edge(&edges.network, source - 1, target - 1, 0);
	}
	return edges;
}

static void
check_degrees(const Reply *reply, Oid leaf, const Decimal *bound)
{
	int n = reply->thinned.network.nvertices;
	Degrees sums = {0};

	degrees_cover(&sums, n);
	degrees_add_edges(&sums, &reply->thinned);

	DecimalList thinned = degrees_finish(&sums, n);

	for (int v = 0; v < n; v++)
	{
		Decimal before = decimal_list_get(&reply->degrees, v);
		Decimal after = decimal_list_get(&thinned, v);

		host_tick(4);
		if (decimals_compare(&before, &after) != 0 &&
		    (decimals_compare(&before, bound) <= 0 || decimals_compare(&after, bound) <= 0))
			reject_reply(leaf, "The thinned edges do not add up to a vertex's degree.");
	}
	decimal_list_free(&thinned);
}

static uint64
fingerprint_of(const Reply *reply)
{
	uint64 sum = random_mix(reply->nedges) + reply->imbalance;

	for (size_t v = 0; v < reply->degrees.count; v++)
	{
		host_tick(4);
		sum += random_mix(decimal_hash(decimal_list_get(&reply->degrees, v)) + reply->numbers[v]);
	}
	return sum;
}

Reply
reply_read(Datum digest, Oid leaf, const EdgeSource *source, Census *census, const Decimal *bound)
{
	Reader reader = {
		DatumGetHeapTupleHeader(digest), leaf, bound == NULL,
		AllocSetContextCreate(CurrentMemoryContext, "ssfm element", ALLOCSET_SMALL_SIZES)};
	int nvertices;
	Reply reply = {DatumGetInt64(field_of(&reader, DIGEST_EDGES)),
	               (uint64) DatumGetInt64(field_of(&reader, DIGEST_IMBALANCE)),
	               read_ids(&reader, source, census, &nvertices)};

	if (reply.nedges < 0 || reply.nedges > MAX_SHARD_EDGES)
		reject_reply(leaf, "The number of edges is out of range.");
	reply.degrees = read_numbers(&reader, DIGEST_DEGREES, nvertices);
	reply.thinned = read_edges(&reader, nvertices);
	reply.fingerprint = fingerprint_of(&reply);
	if (bound != NULL)
		check_degrees(&reply, leaf, bound);
	MemoryContextDelete(reader.scratch);
	return reply;
}

void
reply_free(Reply *reply)
{
	host_free(reply->numbers);
	decimal_list_free(&reply->degrees);
	weighted_free(&reply->thinned);
}

/*
 * A shard's side of the work: one pass over its rows, in memory that follows its vertices.
 *
 * It declines whatever is out of the ordinary: a bad row, other types than the coordinator's, or
 * too little memory on either side. The coordinator then reads the rows itself, and raises any
 * error.
 */
#include "pg/server.h"

#include "access/htup_details.h"
#include "catalog/pg_collation.h"
#include "funcapi.h"
#include "nodes/nodeFuncs.h"
#include "utils/typcache.h"

#include "base/footprint.h"
#include "exact/thin/thinner.h"
#include "pg/input/census.h"
#include "pg/input/edge_reader.h"
#include "pg/runtime/run.h"
#include "pg/shard/digest.h"

#define BATCH_EDGES 512

/* What an array's element takes, beside its digits or letters. */
#define ELEMENT_BYTES ((int64) 8)

/* The ids and their degrees may take this share of the memory, and the thinner as much. */
#define MEMORY_SHARES 4

/* It outlives its run, since a rescanned hash aggregate calls the final function again. */
typedef struct Digester
{
	Run *run;     /* NULL once it has finished or declined */
	Datum digest; /* then the answer, or 0 */
	MemoryContext context;
	EdgeSource source;
	EdgeReader reader;
	EdgeList batch;
	Census census;
	bool thins;
	Thinner thinner;
	int64 nedges;
	int64 max_bytes;
	int64 max_id_bytes;
	bool declines;
} Digester;

bool
digest_takes_types(const Oid *types)
{
	Oid id = types[DIGEST_SOURCE];

	if (!is_number_type(types[DIGEST_WEIGHT]))
		return false;
	if (is_integer_type(id))
		return is_integer_type(types[DIGEST_TARGET]);

	/* Only a built-in type has the same OID, and the same equality, on each server. */
	return id == types[DIGEST_TARGET] && id < FirstGenbkiObjectId &&
	       get_typtype(id) == TYPTYPE_BASE && !type_is_array(id) && type_can_be_sorted(id);
}

static Digester *
digester_of(FunctionCallInfo fcinfo)
{
	return (Digester *) PG_GETARG_POINTER(0);
}

/* A fetched value goes through its text into the coordinator's type, which may change it. */
static bool
has_expected_types(FunctionCallInfo fcinfo, Oid *types)
{
	const Aggref *call = AggGetAggref(fcinfo);

	if (call == NULL || PG_ARGISNULL(1 + DIGEST_TYPES))
		return false;

	ArrayType *expected = PG_GETARG_ARRAYTYPE_P(1 + DIGEST_TYPES);
	int32 found[DIGEST_VALUES][2];

	for (int i = 0; i < DIGEST_VALUES; i++)
	{
		const Node *value = (Node *) list_nth_node(TargetEntry, call->args, i)->expr;

		types[i] = exprType(value);
		found[i][0] = (int32) types[i];
		found[i][1] = exprTypmod(value);
	}
	return ArrayGetNItems(ARR_NDIM(expected), ARR_DIMS(expected)) == 2 * DIGEST_VALUES &&
	       !ARR_HASNULL(expected) && memcmp(ARR_DATA_PTR(expected), found, sizeof(found)) == 0;
}

static void
start_thinning(Digester *digester, Datum argument)
{
	int64 max_edges = run_room() / MEMORY_SHARES / THINNER_BYTES_AN_EDGE;
	Decimal bound;

	if (decimal_read(argument, NUMERICOID, &bound) != NUMBER_FINITE || bound.mantissa < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
		        errmsg("\"bound\" must be finite and at least 0"));
	digester->thins = true;
	thinner_start(&digester->thinner, bound, (int) Min(Max(max_edges, 4), THINNER_MAX_EDGES));
}

static Datum
start(FunctionCallInfo fcinfo)
{
	Digester *digester = digester_of(fcinfo);
	Oid types[DIGEST_VALUES];
	Field fields[DIGEST_VALUES];

	digester->declines = PG_ARGISNULL(1 + DIGEST_MAX_BYTES) || !has_expected_types(fcinfo, types) ||
	                     !digest_takes_types(types);
	if (digester->declines)
		return 0;

	MemoryContext outer = MemoryContextSwitchTo(current_run->context);
	Oid id_type = is_integer_type(types[0]) ? INT8OID : types[0];

	digester->max_bytes = Min(PG_GETARG_INT64(1 + DIGEST_MAX_BYTES), DIGEST_MOST_BYTES);
	digester->max_id_bytes = run_room() / MEMORY_SHARES;

	/* Ids that only a collation calls equal are for the coordinator to join. */
	digester->batch.ids = ids_create((IdType){id_type, C_COLLATION_OID});
	digester->census = (Census){digester->batch.ids, true, CENSUS_ON_SHARD};
	for (int i = 0; i < DIGEST_VALUES; i++)
		fields[i] =
			(Field){i, .type = types[i], .is_text = is_text_type(types[i]), .description = "an id"};
	digester->source =
		edge_source_of_fields(fields[DIGEST_SOURCE], fields[DIGEST_TARGET], fields[DIGEST_WEIGHT]);
	digester->reader = reader_start(&digester->source, &digester->batch);
	if (!PG_ARGISNULL(1 + DIGEST_BOUND))
		start_thinning(digester, PG_GETARG_DATUM(1 + DIGEST_BOUND));
	MemoryContextSwitchTo(outer);
	return 0;
}

static int64
bytes_of_ids(const Digester *digester)
{
	return digester->census.text_bytes + ELEMENT_BYTES * digester->batch.ids->count;
}

static void
flush_batch(Digester *digester)
{
	const Ids *ids = digester->batch.ids;

	census_add_edges(&digester->census, &digester->batch.weighted);
	digester->declines = bytes_of_ids(digester) > digester->max_bytes ||
	                     digester->census.text_bytes + VERTEX_ALLOWANCE * (int64) ids->count >
	                         digester->max_id_bytes;
	if (digester->declines)
		return;
	if (digester->thins)
	{
		thinner_add(&digester->thinner, &digester->batch.weighted, ids->count);
		digester->declines = !thinner_is_complete(&digester->thinner);
	}
	digester->nedges += digester->batch.weighted.network.nedges;
	edge_list_clear(&digester->batch);
}

static Datum
add_row(FunctionCallInfo fcinfo)
{
	Digester *digester = digester_of(fcinfo);
	const Field *ends = digester->source.ends;
	Datum values[DIGEST_VALUES];
	bool nulls[DIGEST_VALUES];
	Decimal weight;
	EdgeRow row = {&weight};

	for (int i = 0; i < DIGEST_VALUES; i++)
	{
		values[i] = PG_GETARG_DATUM(1 + i);
		nulls[i] = PG_ARGISNULL(1 + i);
	}
	digester->declines =
		!row_decode(&digester->source, values, nulls, &row) || weight.longer != NULL ||
		(field_is_blank(&ends[0], values, nulls) && field_is_blank(&ends[1], values, nulls));
	if (digester->declines)
		return 0;
	reader_read_ends(&digester->reader, values, nulls, row.ends);
	edge_list_add(&digester->batch, row.ends[0], row.ends[1], &weight, NO_LABEL);

	/* A loop adds no edge, but may add an id. */
	if (digester->batch.weighted.network.nedges == BATCH_EDGES ||
	    digester->batch.ids->count > digester->census.nkeys + 2 * BATCH_EDGES)
		flush_batch(digester);
	return 0;
}

static void
end_run(Digester *digester)
{
	MemoryContextDelete(digester->run->context);
	digester->run = NULL;
}

static void
take_step(Digester *digester, PGFunction step, FunctionCallInfo fcinfo)
{
	if (digester->run != NULL &&
	    (!run_resume_within_limit(digester->run, step, fcinfo) || digester->declines))
		end_run(digester);
}

Datum
digest_add_row(FunctionCallInfo fcinfo)
{
	MemoryContext context;

	if (!AggCheckCallContext(fcinfo, &context))
		elog(ERROR, "ssfm_digest_add called outside an aggregate");
	if (PG_ARGISNULL(0))
	{
		Digester *fresh = MemoryContextAllocZero(context, sizeof(Digester));

		fresh->run = run_create(context);
		fresh->context = context;
		fcinfo->args[0] = (NullableDatum){PointerGetDatum(fresh)};
		take_step(fresh, start, fcinfo);
	}
	take_step(digester_of(fcinfo), add_row, fcinfo);
	return PG_GETARG_DATUM(0);
}

/* About what the numbers take as text. */
static int64
bytes_of_numbers(const DecimalList *numbers)
{
	int64 bytes = 0;

	for (size_t i = 0; i < numbers->count; i++)
	{
		Decimal number = decimal_list_get(numbers, i);

		host_tick(2);
		bytes += ELEMENT_BYTES;
		if (number.mantissa != 0)
			bytes += Max(decimal_magnitude(&number), 0) - Min(decimal_last_place(&number), 0);
	}
	return bytes;
}

/* Each element is made in the row context, and copied at once. */
typedef Datum (*ElementMaker)(const void *source, int index);

static Datum
array_of(Oid type, ElementMaker make, const void *source, int count)
{
	ArrayBuildState *state = initArrayResult(type, current_run->context, true);

	MemoryContextSwitchTo(current_run->row_context);
	for (int i = 0; i < count; i++)
	{
		host_tick(16);
		accumArrayResult(state, make(source, i), false, type, current_run->context);
		MemoryContextReset(current_run->row_context);
	}
	MemoryContextSwitchTo(current_run->context);
	return makeArrayResult(state, current_run->context);
}

static Datum
id_element(const void *ids, int index)
{
	return CStringGetTextDatum(census_spelling(ids, index));
}

static Datum
number_element(const void *numbers, int index)
{
	return numeric_datum(decimal_list_get(numbers, index));
}

static Datum
end_element(const void *pins, int index)
{
	return Int32GetDatum(((const int *) pins)[2 * (size_t) index] + 1);
}

static Datum
finish(FunctionCallInfo fcinfo)
{
	Digester *digester = digester_of(fcinfo);
	const Ids *ids = digester->batch.ids;
	MemoryContext outer = MemoryContextSwitchTo(current_run->context);
	Weighted edges = {{.pins = (int[2]){0}}};

	flush_batch(digester);
	if (digester->thins && !digester->declines)
	{
		thinner_end_pass(&digester->thinner);
		edges = thinner_take_graph(&digester->thinner);
	}

	DecimalList degrees = census_finish(&digester->census, digester->declines ? 0 : ids->count);
	int nedges = edges.network.nedges;
	int64 bytes = bytes_of_ids(digester) + bytes_of_numbers(&degrees) + 2 * ELEMENT_BYTES * nedges +
	              bytes_of_numbers(&edges.weights);

	if (!digester->declines &&
	    bytes <= Min(digester->max_bytes, run_room() / DIGEST_WORKING_COPIES))
	{
		Datum values[DIGEST_FIELDS] = {
			[DIGEST_EDGES] = Int64GetDatum(digester->nedges),
			[DIGEST_IMBALANCE] = Int64GetDatum((int64) digester->census.imbalance),
			[DIGEST_IDS] = array_of(TEXTOID, id_element, ids, ids->count),
			[DIGEST_DEGREES] = array_of(NUMERICOID, number_element, &degrees, ids->count),
			[DIGEST_SOURCES] = array_of(INT4OID, end_element, edges.network.pins, nedges),
			[DIGEST_TARGETS] = array_of(INT4OID, end_element, edges.network.pins + 1, nedges),
			[DIGEST_WEIGHTS] = array_of(NUMERICOID, number_element, &edges.weights, nedges)};
		bool nulls[DIGEST_FIELDS] = {0};
		TupleDesc descriptor =
			lookup_rowtype_tupdesc_copy(get_func_rettype(fcinfo->flinfo->fn_oid), -1);

		MemoryContextSwitchTo(digester->context);
		digester->digest = HeapTupleGetDatum(heap_form_tuple(descriptor, values, nulls));
	}
	MemoryContextSwitchTo(outer);
	return 0;
}

Datum
digest_finish(FunctionCallInfo fcinfo)
{
	Digester *digester = digester_of(fcinfo);

	take_step(digester, finish, fcinfo);
	if (digester->run != NULL)
		end_run(digester);
	fcinfo->isnull = digester->digest == 0;
	return digester->digest;
}

/*
 * Numbers ids as they are read.
 *
 * Integers have a table of their own. All else is hashed by its bytes. Where equal
 * values may differ in their bytes (1.0 and 1.00), an image that is new is also
 * looked up in a tree ordered by the type's comparator.
 */
#include "pg/server.h"

#include "access/tupmacs.h"
#include "catalog/pg_collation.h"

#include "lib/rbtree.h"
#include "utils/typcache.h"

#include "base/container/network.h"
#include "pg/id/ids.h"
#include "pg/type/spelling.h"

#define MAX_IDS (NETWORK_MAX_PINS / 2)

typedef struct OrderNode
{
	RBTNode node;
	int number;
} OrderNode;

static int
compare_nodes(const RBTNode *left, const RBTNode *right, void *context)
{
	const Ids *ids = context;

	return DatumGetInt32(FunctionCall2Coll(ids->comparator, ids->collation,
	                                       ids_datum(ids, ((const OrderNode *) left)->number),
	                                       ids_datum(ids, ((const OrderNode *) right)->number)));
}

static void
keep_existing_node(RBTNode *existing, const RBTNode *proposed, void *ids)
{
}

static RBTNode *
allocate_node(void *ids)
{
	return &NEW_ARRAY(OrderNode, 1)->node;
}

static void
prepare_comparison(Ids *ids)
{
	TypeCacheEntry *cache = lookup_type_cache(ids->type, TYPECACHE_CMP_PROC_FINFO);
	Oid output;
	bool is_varlena;

	if (!type_can_be_sorted(ids->type))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("%s has type %s, which has no ordering", ids->id_type.description,
		               format_type_be(ids->type)),
		        errhint("Cast it to a type that can be sorted, such as text."));
	ids->comparator = &cache->cmp_proc_finfo;
	ids->by_value_order =
		rbt_create(sizeof(OrderNode), compare_nodes, keep_existing_node, allocate_node, NULL, ids);
	getTypeOutputInfo(ids->type, &output, &is_varlena);
	fmgr_info(output, &ids->output);
}

Ids *
ids_create(IdType type)
{
	Ids *ids = NEW_ZEROED(Ids, 1);
	bool bytewise = !OidIsValid(type.collation) || get_collation_isdeterministic(type.collation);

	if (type.description != NULL)
		require_collation(type);
	ids->id_type = type;
	ids->type = type.type;
	ids->collation = bytewise ? C_COLLATION_OID : type.collation;
	ids->sorts_bytewise = type.type == TEXTOID || type.type == VARCHAROID ||
	                      type.type == BPCHAROID || type.type == UUIDOID;
	ids->nentries = ids->entry_capacity = 1;
	ids->entries = NEW_ZEROED(IdEntry, 1);
	ids->nslots = 16;
	ids->slots = NEW_ZEROED(IdSlot, ids->nslots);
	get_typlenbyvalalign(ids->type, &ids->type_length, &ids->by_value, &ids->alignment);
	if (is_integer_type(ids->type))
		ids->kind = ID_INTEGER;
	else if (ids->sorts_bytewise && bytewise)
		ids->kind = ID_BYTES;
	else
	{
		ids->kind = ID_OTHER;
		prepare_comparison(ids);
	}
	return ids;
}

IdReader
id_reader(Ids *ids, Oid type, const char *what)
{
	IdReader reader = {ids, getBaseType(type), .description = what};
	bool is_text = is_text_type(reader.type);

	reader.parses = ids->kind == ID_INTEGER && is_text;
	if (reader.type == ids->type || reader.parses ||
	    (ids->kind == ID_INTEGER && is_integer_type(reader.type)))
		return reader;

	Node *cast = cast_expression(
		formula_argument(1, reader.type, get_typcollation(reader.type)), ids->type,
		is_text_type(ids->type) && (is_text || is_integer_type(reader.type)) ? COERCION_ASSIGNMENT
																			 : COERCION_IMPLICIT);

	if (cast == NULL || ids->kind == ID_INTEGER)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("%s has type %s, but the ids have type %s", what, format_type_be(type),
		               format_type_be(ids->type)),
		        errhint("Cast it to %s in a query.", format_type_be(ids->type)));
	if (!IsA(cast, RelabelType))
		reader.cast = formula_create(cast);
	return reader;
}

void
reject_id_spelling(const char *what, Spelling spelling)
{
	ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
	        errmsg("%s holds %s, which does not plainly spell an integer as the other ids do", what,
	               describe_spelling(spelling)),
	        errhint("Cast them to one type in a query."));
}

int
id_parse(const IdReader *reader, Datum text)
{
	Spelling spelling = spelling_of(text);
	int64 value;

	if (reader->type == BPCHAROID)
		spelling.length = unpadded_length(spelling.bytes, spelling.length);
	if (!spells_integer(spelling, &value))
		reject_id_spelling(reader->description, spelling);
	return ids_add_integer(reader->ids, value);
}

static int
new_number(Ids *ids, int64 key)
{
	if (ids->count == MAX_IDS)
		host_fail("the input has more than 500 million distinct ids");
	RESERVE(ids->keys, ids->capacity, ids->count + 1);
	ids->keys[ids->count] = key;
	return ids->count++;
}

static inline int
header_length(const Ids *ids)
{
	return ids->type_length == -1 ? VARHDRSZ : 0;
}

/* Ids of the usual lengths are compared inline, as two words that may overlap. */
static inline bool
same_bytes(const char *left, const char *right, int length)
{
	if (length < 8 || length > 16)
		return memcmp(left, right, length) == 0;
	return memcmp(left, right, 8) == 0 && memcmp(left + length - 8, right + length - 8, 8) == 0;
}

static inline IdSlot *
find_slot(const Ids *ids, uint32 hash, const char *bytes, int length)
{
	for (size_t at = hash;; at++)
	{
		IdSlot *slot = &ids->slots[at & (ids->nslots - 1)];
		const IdEntry *entry = &ids->entries[slot->entry];

		if (slot->entry == 0 ||
		    (slot->hash == hash && entry->length == length &&
		     same_bytes((const char *) (entry + 1) + header_length(ids), bytes, length)))
			return slot;
	}
}

static void
grow_slots(Ids *ids)
{
	size_t nslots = 2 * ids->nslots;
	IdSlot *slots = NEW_ZEROED(IdSlot, nslots);

	for (size_t old = 0; old < ids->nslots; old++)
	{
		size_t at = ids->slots[old].hash;

		host_tick_at(old);
		if (ids->slots[old].entry == 0)
			continue;
		while (slots[at & (nslots - 1)].entry != 0)
			at++;
		slots[at & (nslots - 1)] = ids->slots[old];
	}
	host_free(ids->slots);
	ids->slots = slots;
	ids->nslots = nslots;
}

/* The entry for these bytes. If it is new, its number is -1. */
static inline IdEntry *
intern_hashed(Ids *ids, uint32 hash, const char *bytes, int length)
{
	if (2 * ids->nimages >= ids->nslots)
		grow_slots(ids);

	IdSlot *slot = find_slot(ids, hash, bytes, length);

	if (slot->entry == 0)
	{
		size_t end = ids->nentries + 1 +
		             (header_length(ids) + (size_t) length + sizeof(IdEntry) - 1) / sizeof(IdEntry);

		if (end > PG_UINT32_MAX)
			host_fail("the distinct ids total more than 32 GB");
		RESERVE(ids->entries, ids->entry_capacity, end);

		IdEntry *entry = &ids->entries[ids->nentries];

		*entry = (IdEntry){-1, length};
		if (header_length(ids) > 0)
			SET_VARSIZE(entry + 1, VARHDRSZ + length);
		memcpy((char *) (entry + 1) + header_length(ids), bytes, length);
		*slot = (IdSlot){hash, (uint32) ids->nentries};
		ids->nentries = end;
		ids->nimages++;
	}
	return &ids->entries[slot->entry];
}

static IdEntry *
intern_image(Ids *ids, const char *bytes, int length)
{
	return intern_hashed(ids, id_hash(bytes, length), bytes, length);
}

int
ids_add_new_integer(Ids *ids, int64 value)
{
	int number = new_number(ids, value);

	integer_ids_add(&ids->integers, ids->keys, ids->count);
	return number;
}

static bool
image_precedes(const IdEntry *left, const IdEntry *right, int header)
{
	if (left->length != right->length)
		return left->length < right->length;
	return memcmp((const char *) (left + 1) + header, (const char *) (right + 1) + header,
	              left->length) < 0;
}

/* Of equal values the least image is shown, so that the order of the rows does not matter. */
static int
number_by_value(Ids *ids, int64 entry)
{
	OrderNode proposed = {.number = new_number(ids, entry)};
	bool is_new;
	int number = ((OrderNode *) rbt_insert(ids->by_value_order, &proposed.node, &is_new))->number;

	host_tick(64);
	if (!is_new)
	{
		ids->count--;
		if (number >= ids->nlisted &&
		    image_precedes(&ids->entries[entry], &ids->entries[ids->keys[number]],
		                   header_length(ids)))
			ids->keys[number] = entry;
	}
	return number;
}

int
ids_add(Ids *ids, Datum value)
{
	IdEntry *entry;

	if (ids->kind == ID_INTEGER)
		return ids_add_integer(ids, integer_of(value, ids->type));
	if (ids->type_length == -1)
	{
		Spelling image = spelling_of(value);

		entry = intern_image(ids, image.bytes,
		                     ids->type == BPCHAROID ? unpadded_length(image.bytes, image.length)
		                                            : image.length);
	}
	else if (ids->by_value)
	{
		Datum image;

		store_att_byval(&image, value, ids->type_length);
		entry = intern_image(ids, (const char *) &image, ids->type_length);
	}
	else
		entry = intern_image(ids, DatumGetPointer(value), ids->type_length);

	if (entry->number < 0)
		entry->number = ids->kind == ID_BYTES ? new_number(ids, entry - ids->entries)
		                                      : number_by_value(ids, entry - ids->entries);
	return entry->number;
}

static void
number_integers(Ids *ids, const IdBatch *batch, int count, int *numbers)
{
	for (int i = 0; i < count; i++)
		numbers[i] = ids_add_integer(ids, batch->integers[i]);
}

void
id_batch_number(Ids *ids, const IdBatch *batch, int count, int *numbers)
{
	const PendingId *pending = batch->images;

	if (ids->kind == ID_INTEGER)
	{
		number_integers(ids, batch, count, numbers);
		return;
	}
	for (int i = 0; i < count; i++)
	{
		const IdSlot *slot = &ids->slots[pending[i].hash & (ids->nslots - 1)];

		if (slot->hash != pending[i].hash)
			slot = &ids->slots[(pending[i].hash + 1) & (ids->nslots - 1)];
		__builtin_prefetch(&ids->entries[slot->entry]);
		__builtin_prefetch((const char *) &ids->entries[slot->entry] + sizeof(IdEntry) + VARHDRSZ +
		                   pending[i].length);
	}
	for (int i = 0; i < count; i++)
	{
		IdEntry *entry = intern_hashed(ids, pending[i].hash, pending[i].bytes, pending[i].length);

		if (entry->number < 0)
			entry->number = new_number(ids, entry - ids->entries);
		numbers[i] = entry->number;
	}
}

void
ids_close(Ids *ids)
{
	integer_ids_free(&ids->integers);
	host_free(ids->slots);
	ids->slots = NULL;
	ids->nslots = 0;
}

Datum
ids_datum(const Ids *ids, int number)
{
	int64 key = ids->keys[number];

	if (ids->kind != ID_INTEGER)
		return fetch_att(&ids->entries[key + 1], ids->by_value, ids->type_length);
	return ids->type == INT8OID ? Int64GetDatum(key) : Int32GetDatum((int32) key);
}

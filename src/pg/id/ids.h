/* A dictionary that numbers values of one type from 0, in order of first appearance. */
#ifndef SSFM_IDS_H
#define SSFM_IDS_H

#include "utils/array.h"

#include "pg/id/id_hash.h"
#include "pg/id/id_type.h"
#include "pg/id/integer_ids.h"
#include "pg/query/formula.h"
#include "pg/type/numbers.h"
#include "pg/type/spelling.h"

typedef enum IdKind
{
	ID_INTEGER,
	ID_BYTES, /* equal and ordered as their bytes are: text, unpadded char(n), and uuid */
	ID_OTHER  /* compared by the type's B-tree operator class */
} IdKind;

typedef struct IdSlot
{
	uint32 hash;
	uint32 entry; /* in `entries`; 0 in a free slot */
} IdSlot;

/* One byte image of an id. The datum follows, in as many further IdEntry as it needs. */
typedef struct IdEntry
{
	int number;
	int length;
} IdEntry;

typedef struct Ids
{
	IdKind kind;
	IdType id_type;
	Oid type;      /* that of `id_type` */
	Oid collation; /* that equal ids are found by */
	bool sorts_bytewise;
	int16 type_length;
	bool by_value;
	char alignment;
	int count;
	int nlisted; /* the first ids are shown as they were first seen */
	size_t capacity;
	int64 *keys; /* by number: the integer, or the index of its entry */

	IntegerIds integers;

	IdSlot *slots;
	size_t nslots;
	size_t nimages;
	IdEntry *entries;
	size_t nentries;
	size_t entry_capacity;

	FmgrInfo *comparator; /* ID_OTHER only, as are the next two */
	struct RBTree *by_value_order;
	FmgrInfo output;
} Ids;

/* Turns the values of one column into numbers. */
typedef struct IdReader
{
	Ids *ids;
	Oid type;
	Formula *cast;
	bool parses; /* the column is text, and the ids are integers */
	const char *description;
} IdReader;

/* Text that has no description needs no collation, and is then compared by its bytes. */
extern Ids *ids_create(IdType type);
extern IdReader id_reader(Ids *ids, Oid type, const char *what);

extern int ids_add_new_integer(Ids *ids, int64 value);
extern int ids_add(Ids *ids, Datum value);
extern void id_batch_number(Ids *ids, const IdBatch *batch, int count, int *numbers);

/* Frees what finds an id's number. After this, ids can only be shown and compared. */
extern void ids_close(Ids *ids);

extern void reject_id_spelling(const char *what, Spelling spelling) __attribute__((noreturn));
extern int id_parse(const IdReader *reader, Datum text);

static inline int
ids_add_integer(Ids *ids, int64 value)
{
	int number = integer_ids_find(&ids->integers, value);

	return number >= 0 ? number : ids_add_new_integer(ids, value);
}

/* May leave garbage in the current memory context. */
static inline int
id_read(const IdReader *reader, Datum value)
{
	Ids *ids = reader->ids;

	if (ids->kind != ID_INTEGER)
	{
		bool is_null = false;

		if (reader->cast != NULL)
			value = formula_evaluate(reader->cast, value, 0, &is_null);
		if (is_null)
			ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
			        errmsg("casting an id to type %s gave null", format_type_be(ids->type)));
		return ids_add(ids, value);
	}

	if (reader->parses)
		return id_parse(reader, value);
	return ids_add_integer(ids, integer_of(value, reader->type));
}

/* The datum lasts until the next id is added. */
extern Datum ids_datum(const Ids *ids, int number);

/* The bytes of a text or uuid id, without any header. */
static inline const char *
ids_bytes(const Ids *ids, int number, int *length)
{
	const IdEntry *entry = &ids->entries[ids->keys[number]];

	*length = entry->length;
	return (const char *) (entry + 1) + (ids->type_length == -1 ? VARHDRSZ : 0);
}

static inline int
unpadded_length(const char *bytes, int length)
{
	while (length > 0 && bytes[length - 1] == ' ')
		length--;
	return length;
}

/* id_output.c */
extern int ids_compare(const Ids *ids, int left, int right);

/* The same, as an ItemComparator. */
extern int ids_compare_items(int left, int right, void *ids);

/* The numbers are distinct. */
extern void ids_sort(const Ids *ids, int *numbers, int count);

/* The first `count` numbers, sorted. */
extern int *ids_in_order(const Ids *ids, int count);

extern char *ids_text(const Ids *ids, int number);

/* About what one id takes in a text[]. */
extern int ids_typical_text_bytes(const Ids *ids);

/* A text[] of the ids, sorted, for host_free. */
extern ArrayType *ids_text_array(const Ids *ids, const int *numbers, int count);

/* An array of the ids' own type, as they are given. */
extern Oid ids_array_type(const Ids *ids);
extern Datum ids_array(const Ids *ids, const int *numbers, int count);

#endif

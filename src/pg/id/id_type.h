/* The one type that the ids of several columns are read as. */
#ifndef SSFM_ID_TYPE_H
#define SSFM_ID_TYPE_H

typedef struct IdType
{
	Oid type; /* with any domain removed */
	Oid collation;
	const char *description; /* of a column that has it, for errors */
} IdType;

/* The base type that SQL would read both as, or InvalidOid. */
extern Oid common_type(Oid left, Oid right);

/*
 * A query's column has no collation if it mixes several. As ids, its values differ by their bytes.
 */
extern IdType column_id_type(Oid type, Oid collation, const char *description);

/* Raises SQL's error for text that was made from columns of different collations. */
extern void require_collation(IdType type);

/* Whether, by its type or its collation, different spellings may be equal. */
extern bool has_loose_equality(IdType type);

/* Unlike SQL, this takes text beside integers, and keeps citext beside text. */
extern IdType common_id_type(IdType left, IdType right);

extern bool type_can_be_sorted(Oid type);

#endif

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

/* The one whose equality is the wider. Two different such collations are an error. */
extern Oid common_collation(IdType left, IdType right);

/* Unlike SQL, this takes text beside integers, and keeps citext beside text. */
extern IdType common_id_type(IdType left, IdType right);

extern bool type_can_be_sorted(Oid type);

#endif

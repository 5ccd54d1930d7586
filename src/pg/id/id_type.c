/* Two ids are one vertex if either of their columns would call them equal. */
#include "pg/server.h"

#include "catalog/pg_collation.h"
#include "nodes/makefuncs.h"
#include "parser/parse_coerce.h"
#include "utils/typcache.h"

#include "pg/id/id_type.h"
#include "pg/runtime/notice.h"
#include "pg/type/numbers.h"
#include "pg/type/spelling.h"

Oid
common_type(Oid left, Oid right)
{
	if (left == right)
		return left;

	List *both =
		list_make2(makeNullConst(left, -1, InvalidOid), makeNullConst(right, -1, InvalidOid));
	Oid common = select_common_type(NULL, both, NULL, NULL);

	return OidIsValid(common) && verify_common_type(common, both) ? common : InvalidOid;
}

static int
collation_strength(Oid collation)
{
	if (!OidIsValid(collation) || collation == DEFAULT_COLLATION_OID)
		return OidIsValid(collation);
	return get_collation_isdeterministic(collation) ? 2 : 3;
}

/* The one whose equality is the wider. Two different such collations are an error. */
static Oid
common_collation(IdType left, IdType right)
{
	if (left.collation == right.collation)
		return left.collation;

	int lead = collation_strength(left.collation) - collation_strength(right.collation);

	if (lead != 0)
		return lead > 0 ? left.collation : right.collation;
	if (!get_collation_isdeterministic(left.collation))
		ereport(
			ERROR, errcode(ERRCODE_COLLATION_MISMATCH),
			errmsg(
				"%s has collation \"%s\" and %s has collation \"%s\", which may disagree on what is equal",
				left.description, get_collation_name(left.collation), right.description,
				get_collation_name(right.collation)),
			errhint("Give both one collation with COLLATE."));
	return DEFAULT_COLLATION_OID;
}

IdType
column_id_type(Oid type, Oid collation, const char *description)
{
	return (IdType){type, OidIsValid(collation) ? collation : get_typcollation(type), description};
}

void
require_collation(IdType type)
{
	if (!OidIsValid(type.collation) && type_is_collatable(type.type))
		ereport(ERROR, errcode(ERRCODE_INDETERMINATE_COLLATION),
		        errmsg("could not determine which collation to use for %s", type.description),
		        errhint("Choose one with COLLATE."));
}

static bool
has_own_equality(Oid type)
{
	return type >= FirstNormalObjectId && is_text_type(type);
}

IdType
common_id_type(IdType left, IdType right)
{
	IdType common = {common_type(left.type, right.type), InvalidOid, left.description};

	for (int side = 0; side < 2 && left.type != right.type; side++)
	{
		const IdType *one = side == 0 ? &left : &right;
		const IdType *other = side == 0 ? &right : &left;

		if (is_integer_type(one->type) && is_text_type(other->type))
		{
			note_inference("text ids as integers");
			common.type = INT8OID;
		}
		else if (has_own_equality(one->type) && is_text_type(other->type))
			common.type = one->type;
	}
	if (!OidIsValid(common.type))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		        errmsg("%s has type %s and %s has type %s, which have no common type",
		               left.description, format_type_be(left.type), right.description,
		               format_type_be(right.type)),
		        errhint("Cast them to one type in a query."));
	if (type_is_collatable(common.type))
		common.collation = common_collation(left, right);
	return common;
}

bool
has_loose_equality(IdType type)
{
	return has_own_equality(type.type) ||
	       (OidIsValid(type.collation) && !get_collation_isdeterministic(type.collation));
}

bool
type_can_be_sorted(Oid type)
{
	const TypeCacheEntry *cache = lookup_type_cache(type, TYPECACHE_CMP_PROC);

	return OidIsValid(cache->cmp_proc) && cache->typlen >= -1;
}

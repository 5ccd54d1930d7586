/*
 * What means the same on a shard as on its coordinator. postgres_fdw ships a constraint as mere
 * text, to a connection with other tables, names, time zone and formats.
 */
#ifndef SSFM_PORTABLE_H
#define SSFM_PORTABLE_H

#include "nodes/nodes.h"

#define PORTABILITY_HINT                                                                           \
	"To solve on the coordinator, call ssfm_minimize_agg on a subquery that ends in OFFSET 0."

/* What may mean something else, such as "table t", and where; or NULL. */
typedef struct Unportable
{
	const char *what;
	int location;
} Unportable;

/* What is known to be alike on both servers. */
typedef struct Portability
{
	bool trusts_default_collation; /* the ids have it, and a foreign table vouches for theirs */
	bool encodings_differ;
} Portability;

extern Portability portability_for(Oid id_collation);

/* Whether the running query is one that postgres_fdw sent. */
extern bool is_serving_postgres_fdw(void);

/* Before analysis, since a shard does not find the coordinator's names. `text` is the source. */
extern Unportable find_unportable_syntax(Node *raw, const char *text);

/* The expression must have its collations. */
extern Unportable find_unportable_part(Node *expression, const Portability *portability);

/* Whether the text of such ids does not depend on a setting. */
extern bool ids_print_portably(Oid type);

#endif

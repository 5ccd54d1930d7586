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

/* Whether the running query is one that postgres_fdw sent. */
extern bool is_serving_postgres_fdw(void);

/* Before analysis, since a shard does not find the coordinator's names. */
extern Unportable find_unportable_name(Node *raw);
extern Unportable find_unportable_part(Node *expression);

/* Whether its text does not depend on a setting. */
extern bool type_prints_portably(Oid type);

#endif

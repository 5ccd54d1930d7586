/* The aggregate's state: the rows of one group. */
#ifndef SSFM_GROUP_H
#define SSFM_GROUP_H

#include "pg/input/edge_list.h"
#include "pg/query/portable.h"

typedef struct GroupRows GroupRows;

/*
 * Takes the transition function's arguments, and returns the new state. With `takes_text`, its
 * declaration vouches that the constraint is stored as text is.
 */
extern GroupRows *group_add_row(FunctionCallInfo fcinfo, bool takes_text);

extern const char *group_constraint(const GroupRows *group);
extern void group_load_edges(const GroupRows *group, EdgeList *edges);

/* Refuses ids or weights that a shard may print or read in another way than its coordinator. */
extern void group_require_portable_types(const GroupRows *group);
extern void require_portable_spellings(const Ids *ids, const Portability *portability);

#endif

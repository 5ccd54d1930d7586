/* The limit on the pairs of a vertex and a class of parts that one expression is evaluated for. */
#ifndef SSFM_PAIR_GUARD_H
#define SSFM_PAIR_GUARD_H

#include "nodes/parsenodes.h"

#define MAX_PAIRS 100000000

extern void require_few_pairs(int64 nvertices, int nclasses);

/* count(*) OVER (), analyzed. Its query needs the window. */
extern Node *count_of_rows(void);
extern void add_window_for_count(Query *query);

/* The expression, or NULL without evaluating it if the rows are too many. */
extern Node *guarded_by_count(Node *expression, int nclasses);

#endif

/* The cheapest sets of a graph whose edges may outgrow memory, or lie on shards. */
#ifndef SSFM_LARGE_H
#define SSFM_LARGE_H

#include "pg/problem/problem.h"

/* Both reads and solves. `function` is the SQL function that was called. */
extern Minimizers problem_minimize_any_size(Problem *problem, Oid function);

#endif

/*
 * The foreign partitions of `edges` that thin their own rows. They are asked twice, under one
 * remote snapshot: for their degrees, which give the bound, and then for what is left under it.
 */
#ifndef SSFM_SHARDS_H
#define SSFM_SHARDS_H

#include "pg/input/census.h"
#include "pg/input/edge_list.h"
#include "pg/input/edge_source.h"

typedef struct Shards Shards;

/*
 * Adds their ids and counts to the list, and their degrees to the census, and leaves the source to
 * read only the other partitions. NULL if there is none to ask. `function` is the one called.
 */
extern Shards *shards_take_census(const EdgeSource *source, Oid function, EdgeList *list,
                                  Census *census);

/* Adds edges that have the same cuts as theirs, up to the bound. */
extern void shards_add_edges(Shards *shards, const Decimal *bound);

#endif

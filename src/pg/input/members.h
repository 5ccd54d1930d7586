/* Sets of vertices that the caller gives as text. */
#ifndef SSFM_MEMBERS_H
#define SSFM_MEMBERS_H

#include "exact/flow/answers.h"
#include "pg/input/edge_reader.h"
#include "pg/vertex/vertices.h"

/*
 * Reads `edges` and `members`, the first two arguments. The members get the first `nmembers`
 * numbers, whether or not an edge touches them. `cut_only` gives the list a CutFilter for them.
 */
extern EdgeList *read_edges_around_members(FunctionCallInfo fcinfo, bool cut_only, int *nmembers);

/* The same where the second argument, not NULL, has disjoint ssfm_set rows. They count from 0. */
extern EdgeList *read_edges_around_parts(FunctionCallInfo fcinfo, int **part_of, int *nmembers);

/* Raises an error if that argument is NULL or empty. */
extern void require_ids(FunctionCallInfo fcinfo, int number, const char *name);

/*
 * Once the edges are read: the vertices that an argument names, each once. With `members`, it
 * names those to keep out, which may be endpoints that are outside anyway, and may not be members.
 */
extern Chosen chosen_vertices(FunctionCallInfo fcinfo, int number, const char *name,
                              const Vertices *vertices, const Chosen *members);

/* The same for `sources` and the next argument, `sinks`, where NULL means all other endpoints. */
extern void read_terminals(FunctionCallInfo fcinfo, int number, Ids *ids, Chosen *sources,
                           Chosen *sinks);

#endif

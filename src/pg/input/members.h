/* The arguments that ssfm_cut_edges and ssfm_dot share: edges, and a set given as text. */
#ifndef SSFM_MEMBERS_H
#define SSFM_MEMBERS_H

#include "pg/input/edge_reader.h"

/*
 * Reads `edges` and `members`, the first two arguments. The members get the first
 * `nmembers` numbers, whether or not an edge touches them.
 */
extern EdgeList *read_edges_around_members(FunctionCallInfo fcinfo, bool cut_only);

#endif

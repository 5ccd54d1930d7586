/* Drawings for Graphviz. */
#ifndef SSFM_DOT_H
#define SSFM_DOT_H

#include "pg/input/edge_list.h"

/* The members are the first ids. */
extern char *dot_around_members(EdgeList *edges, int nmembers, int radius);

/* `part_of` is by member. */
extern char *dot_of_parts(EdgeList *edges, int nmembers, const int *part_of);

#endif

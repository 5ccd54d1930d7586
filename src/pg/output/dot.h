/* Drawings for Graphviz. */
#ifndef SSFM_DOT_H
#define SSFM_DOT_H

#include "pg/input/edge_list.h"

extern char *dot_around_members(EdgeList *edges, int radius);

#endif

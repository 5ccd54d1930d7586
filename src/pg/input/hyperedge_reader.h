/* Reads hyperedges, as arrays of members or as one row for each pin. */
#ifndef SSFM_HYPEREDGE_READER_H
#define SSFM_HYPEREDGE_READER_H

#include "pg/input/edge_rows.h"

extern void read_hyperedges(EdgeReader *rows);

#endif

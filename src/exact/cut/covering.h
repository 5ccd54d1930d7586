/*
 * Hyperedges that hold every vertex. Each proper subset pays for them alike, so no search
 * needs them.
 */
#ifndef SSFM_COVERING_H
#define SSFM_COVERING_H

#include "base/container/network.h"
#include "base/container/set_list.h"
#include "constraint/family.h"

#define has_covering_edge PER_WIDTH(has_covering_edge)
#define uncover PER_WIDTH(uncover)
#define cover_again PER_WIDTH(cover_again)

typedef struct Uncovered
{
	Network rest;
	Weight covering; /* the weight of the edges that are left out */
	Weight whole;    /* the value of all the vertices */
} Uncovered;

extern bool has_covering_edge(const Network *network);
extern Uncovered uncover(const Network *network);

/* Turns the answers among the proper subsets in `rest` into those of the network. */
extern void cover_again(const Uncovered *uncovered, Family *family, SetList *answers);

#endif

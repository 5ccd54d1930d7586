/*
 * The local searches. Each takes a partition whose state is kept, and keeps any state that it wants
 * to stand. The moves after that are taken back for it. None breaks a filter.
 */
#ifndef SSFM_REFINER_H
#define SSFM_REFINER_H

#include "heuristic/split/model/filter.h"

typedef struct Budget
{
	int64_t deadline; /* in the steps of the level's effort */
	uint64_t *seed;
} Budget;

typedef void Refine(Partition *partition, Budget budget);

static inline bool
is_spent(const Partition *partition, Budget budget)
{
	return effort_is_past(partition->level->effort, budget.deadline);
}

/*
 * For a plan that knew nothing of the filters. They unassign what breaks a term, and each piece of
 * a part but one, as far as they can leave.
 */
extern Refine sort_out;
extern Refine drop_stray_pieces;

/* Gives an unassigned vertex a part, where others make way. `weights` is by vertex, from 0. */
extern void force_in(Partition *partition, int vertex, const Buckets *holders, int *weights,
                     Budget budget);

/* Finds parts for the unassigned, beside their neighbours. With no seed, ties go by id. */
extern Refine insert_unassigned;

/*
 * These lower the violation. In waves, load passes from neighbour to neighbour, through parts that
 * are full. Otherwise it goes straight to parts with room, which moves less and cuts more.
 */
extern Refine balance_in_waves;
extern Refine balance_directly;
extern Refine repair;
extern Refine recombine;

/* For one graph of links, of which each vertex is one node, and with no limit on moves. */
extern bool may_recombine(const Partition *partition);

/* These lower the cost, and end no further from feasible. */
extern Refine refine_by_jet;
extern Refine refine_by_fm;
extern Refine refine_by_trades;
extern Refine refine_by_chains;
extern Refine refine_by_flows;
extern Refine refine_by_local_moving;
extern Refine anneal;

/* Under an allowance for moves. They take back all moves, or some, and spend what that frees. */
extern Refine spend_plainly;
extern Refine spend_with_foresight;
extern Refine spend_some_again;
extern Refine spend_on_a_misfit;

/* For other refiners: they keep no state. Load goes directly, unless parts must be connected. */
extern Refine shed_overloads;
extern Refine send_back;

/*
 * In mend.c, for labels by vertex. One joins by shortest paths the pieces of a part that cannot
 * leave it, or to spare moves all, but then only through tiny ones and leaves. The other counts the
 * stray pieces.
 */
extern void bridge_pieces(const Level *level, int *part, int nparts, bool spares_moves,
                          int64_t credit, uint64_t *seed);
extern int count_stray_pieces(const Level *level, const int *part, int nparts);

#endif

/* Chooses the vertices of a region, one after another, as sources of flows to its root set. */
#ifndef SSFM_SOURCES_H
#define SSFM_SOURCES_H

#include "exact/sweep/paths.h"

#define sources_start PER_WIDTH(sources_start)
#define sources_destroy PER_WIDTH(sources_destroy)
#define sources_absorb PER_WIDTH(sources_absorb)
#define sources_first_open PER_WIDTH(sources_first_open)
#define sources_next PER_WIDTH(sources_next)
#define sources_push PER_WIDTH(sources_push)

/* Why a vertex was chosen, by priority. */
typedef enum Turn
{
	TURN_READY,    /* it may join the root set without a flow */
	TURN_DETOUR,   /* at random */
	TURN_TOUCHED,  /* it is beside a late arrival in the root set */
	TURN_IN_ORDER, /* it is the region's next */
	TURN_NONE      /* no vertex is left */
} Turn;

/* Set `flow` and `seed`, and zero the rest. */
typedef struct Sources
{
	Paths *flow;
	uint64_t *seed;
	const int *region;
	int size;
	int ntaken;            /* from `region`, in order */
	NodeStack touched[2];  /* weakly and strongly; they may repeat */
	int ndraws;            /* left for the detour in hand */
	int64_t unpaid_length; /* of the long pushes' paths, less what the others have earned */
	int64_t detour_credit; /* the effort that detours may still take */
	int64_t push_effort;   /* of the latest push */
	bool has_pushed;       /* since the latest choice */
	bool was_detour;
} Sources;

/* Borrows `region`. */
extern void sources_start(Sources *sources, const int *region, int size);
extern void sources_destroy(Sources *sources);

/* Makes the vertex part of the root set. Its neighbours that drain a share of `need` go first. */
extern void sources_absorb(Sources *sources, int vertex, Weight need);

/* The region's next open vertex, or -1. */
extern int sources_first_open(Sources *sources);

/* Gives an open vertex. The caller may pass it over, and ask again. */
extern Turn sources_next(Sources *sources, int *vertex);

extern FlowResult sources_push(Sources *sources, int vertex, Weight amount);

/* The next source is drawn at random. */
static inline void
sources_detour(Sources *sources)
{
	sources->ndraws = DETOUR_DRAWS;
}

/*
 * Where most draws are passed over, the few that are not lie far off, and cost more than they save.
 */
static inline void
sources_end_detour(Sources *sources)
{
	sources->ndraws = 0;
}

#endif

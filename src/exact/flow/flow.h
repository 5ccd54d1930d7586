/*
 * The flow engine: the smallest set that minimizes a cut, plus a cost of either sign for each
 * member, plus a price for each unit of its budget. Exact for numbers of any span.
 *
 * It keeps the nodes in a row, cut into pieces. Within a piece, all that comes before counts as
 * in the set, and all that comes after as outside. So nested answers share one network.
 */
#ifndef SSFM_FLOW_H
#define SSFM_FLOW_H

#include "base/number/weights.h"

typedef struct Flow Flow;

typedef struct Piece
{
	int begin; /* in the flow's `order` */
	int end;
	Decimal value;  /* what it adds to the cut and costs of all that comes before */
	Decimal budget; /* its vertices' amounts */
	Wide scale; /* the engine's: what its capacities were last multiplied by; 0 before any flow */
} Piece;

/* The price of a unit of budget is value / budget. `budget` is positive. */
typedef struct Price
{
	Decimal value;
	Decimal budget;
} Price;

#define NO_PRICE ((Price){.budget.mantissa = 1})

typedef struct FlowInput
{
	Weighted *edges;
	bool consume;               /* the edges may be freed */
	const DecimalList *costs;   /* by vertex, or NULL */
	const DecimalList *amounts; /* by vertex, and empty if all are 1; NULL if no price is used */
} FlowInput;

/* How one kind of number does the work. */
typedef struct FlowOps
{
	/* Puts the smallest minimizer first, and returns its size. */
	int (*solve)(Flow *flow, Piece *piece, const Price *price);

	/* Turns the links between the two sides of `middle` into costs. */
	void (*sever)(Flow *flow, const Piece *piece, int middle);

	/* residual_group on the piece's nodes. */
	int *(*group)(Flow *flow, const Piece *piece);

	Decimal (*total_cost)(const Flow *flow, const int *nodes, int count);
	void (*destroy)(Flow *flow);
} FlowOps;

/* The first field of each kind's own struct. */
struct Flow
{
	const FlowOps *ops;
	int nvertices; /* any further nodes stand for hyperedges */
	int nnodes;
	int *order;
	const DecimalList *amounts;
};

/* `whole` gets the one piece that there is at first. */
extern Flow *flow_create(const FlowInput *input, Piece *whole);
extern void flow_destroy(Flow *flow);

/*
 * Each takes a front off the piece, and returns it. That is the smallest minimizer; or the
 * `chosen` vertices; or all but them. A price's two parts must be whole units, no larger than
 * all the weights and all the amounts.
 */
extern Piece flow_take_cheapest(Flow *flow, Piece *piece, Price price);
extern Piece flow_take(Flow *flow, Piece *piece, const int *chosen, int count);
extern Piece flow_take_all_but(Flow *flow, Piece *piece, const int *chosen, int count);

/*
 * Splits a piece into those that positive weights connect, and returns their vertices. `values`
 * gets one entry for each.
 */
extern Buckets flow_connected_pieces(Flow *flow, const Piece *piece, DecimalList *values);

/* Writes the vertices among the nodes from `begin` to `end`, if asked, and returns their number. */
extern int flow_vertices(const Flow *flow, int begin, int end, int *vertices);

#endif

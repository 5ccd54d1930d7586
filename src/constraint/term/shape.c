/*
 * Shapes that can be judged one member at a time. Each step reads the new member's
 * neighbours, and only the triangle test reads more.
 */
#include "constraint/term/shape.h"

#include "base/container/union_find.h"
#include "base/store/parcel.h"

static ShapeTerm
with_no_members(Term base, SimpleGraph *graph)
{
	int n = graph->network->nvertices;

	return (ShapeTerm){base, graph, .owner = NEW_ZEROED(uint64_t, n), .link = NEW_ARRAY(int, n),
	                   .tally = NEW_ARRAY(int, n)};
}

Term *
shape_term(const TermOps *shape, SimpleGraph *graph, int limit)
{
	ShapeTerm term = with_no_members((Term){shape, .limit = limit}, graph);

	return host_copy(&term, 1, sizeof(term));
}

/* Each process builds the lists of neighbours for itself, since ranking reorders them. */
void
shape_carry(Term *term, Parcel *parcel, int nelements)
{
	ShapeTerm *shape = (ShapeTerm *) term;

	if (CARRY_RECORDS(parcel, shape->graph, 1))
	{
		if (CARRY_RECORDS(parcel, shape->graph->network, 1))
			carry_network(parcel, shape->graph->network);
		if (parcel->unpacks)
			*shape->graph = (SimpleGraph){shape->graph->network};
	}
	if (parcel->unpacks)
		*shape = with_no_members(*term, shape->graph);
}

/* Lists in `inner` the element's neighbours in a set that has other members. */
static int
find_inner(ShapeTerm *shape, const ShapeState *state, int element)
{
	const Buckets *neighbours = &shape->graph->neighbours;
	int count = 0;

	if (shape->inner == NULL)
	{
		simple_graph_build(shape->graph);
		shape->inner = NEW_ARRAY(int, shape->graph->max_degree);
	}
	host_tick(neighbours->first[element + 1] - neighbours->first[element]);
	for (int at = neighbours->first[element]; at < neighbours->first[element + 1]; at++)
		if (shape->owner[neighbours->items[at]] == state->id)
			shape->inner[count++] = neighbours->items[at];
	return count;
}

/* Puts the element in the set, and returns how many of its neighbours are there. */
static int
enter(ShapeTerm *shape, ShapeState *state, int element)
{
	if (state->size++ == 0)
		state->id = ++shape->latest_id;
	shape->owner[element] = state->id;
	shape->link[element] = element;
	shape->tally[element] = 0;

	int count = state->size > 1 ? find_inner(shape, state, element) : 0;

	state->nedges += count;
	return count;
}

static int
leave(ShapeTerm *shape, ShapeState *state, int element)
{
	int count = --state->size > 0 ? find_inner(shape, state, element) : 0;

	shape->owner[element] = 0;
	state->nedges -= count;
	return count;
}

static bool
is_complete(const ShapeState *state)
{
	return 2 * state->nedges == (int64_t) state->size * (state->size - 1);
}

static bool
clique_add(Term *term, void *state, int element)
{
	enter((ShapeTerm *) term, state, element);
	return is_complete(state);
}

static bool
clique_remove(Term *term, void *state, int element)
{
	leave((ShapeTerm *) term, state, element);
	return is_complete(state);
}

/* `tally` is a member's degree in its set. */
static bool
max_degree_add(Term *term, void *opaque, int element)
{
	ShapeTerm *shape = (ShapeTerm *) term;
	ShapeState *state = opaque;
	int count = enter(shape, state, element);

	shape->tally[element] = count;
	state->ncrowded += count > term->limit;
	for (int i = 0; i < count; i++)
		state->ncrowded += shape->tally[shape->inner[i]]++ == term->limit;
	return state->ncrowded == 0;
}

static bool
max_degree_remove(Term *term, void *opaque, int element)
{
	ShapeTerm *shape = (ShapeTerm *) term;
	ShapeState *state = opaque;
	int count = leave(shape, state, element);

	state->ncrowded -= count > term->limit;
	for (int i = 0; i < count; i++)
		state->ncrowded -= --shape->tally[shape->inner[i]] == term->limit;
	return state->ncrowded == 0;
}

/* `link` is a member's newest neighbour. An edge between two that point here closes a triangle. */
static bool
triangle_free_add(Term *term, void *opaque, int element)
{
	ShapeTerm *shape = (ShapeTerm *) term;
	ShapeState *state = opaque;
	const SimpleGraph *graph = shape->graph;
	int count = enter(shape, state, element);

	if (count < 2)
		return true;
	simple_graph_rank(shape->graph);
	for (int i = 0; i < count; i++)
		shape->link[shape->inner[i]] = element;
	for (int i = 0; i < count; i++)
	{
		const int *busier = graph->neighbours.items + graph->neighbours.first[shape->inner[i]];
		int nbusier = graph->nbusier[shape->inner[i]];

		host_tick(nbusier);
		for (int at = 0; at < nbusier; at++)
			if (busier[at] != element && shape->owner[busier[at]] == state->id &&
			    shape->link[busier[at]] == element)
				return false;
	}
	return true;
}

/* `link` is a union-find of the set's components. */
void
shape_count_cycles(ShapeTerm *shape, ShapeState *state, int element)
{
	int count = enter(shape, state, element);

	for (int i = 0; i < count; i++)
	{
		int own = find_root(shape->link, element);
		int other = find_root(shape->link, shape->inner[i]);

		state->ncycles += own == other;
		shape->link[own] = other;
	}
}

static bool
forest_add(Term *term, void *opaque, int element)
{
	ShapeState *state = opaque;

	shape_count_cycles((ShapeTerm *) term, state, element);
	return state->ncycles == 0;
}

/* Path halving, where `tally` says whether a member's colour differs from its link's. */
static int
find_colour(ShapeTerm *shape, int member, int *colour)
{
	*colour = 0;
	while (shape->link[member] != member)
	{
		int parent = shape->link[member];

		shape->tally[member] ^= shape->tally[parent];
		shape->link[member] = shape->link[parent];
		*colour ^= shape->tally[member];
		member = shape->link[member];
	}
	return member;
}

static bool
bipartite_add(Term *term, void *state, int element)
{
	ShapeTerm *shape = (ShapeTerm *) term;
	int count = enter(shape, state, element);

	for (int i = 0; i < count; i++)
	{
		int own_colour;
		int other_colour;
		int own = find_colour(shape, element, &own_colour);
		int other = find_colour(shape, shape->inner[i], &other_colour);

		if (own != other)
		{
			shape->link[own] = other;
			shape->tally[own] = own_colour == other_colour;
		}
		else if (own_colour == other_colour)
			return false;
	}
	return true;
}

const TermOps clique_shape = {SHAPE_OPS, .add = clique_add, .remove = clique_remove};
const TermOps max_degree_shape = {SHAPE_OPS, .add = max_degree_add, .remove = max_degree_remove,
                                  .avoids_edges = true};
const TermOps triangle_free_shape = {SHAPE_OPS, .add = triangle_free_add, .avoids_edges = true};
const TermOps forest_shape = {SHAPE_OPS, .add = forest_add, .avoids_edges = true};
const TermOps bipartite_shape = {SHAPE_OPS, .add = bipartite_add, .avoids_edges = true};

const Network *
shape_conflicts(const Term *term)
{
	return term->ops->avoids_edges ? ((const ShapeTerm *) term)->graph->network : NULL;
}

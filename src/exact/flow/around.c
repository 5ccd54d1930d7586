/*
 * The chain of cheapest sets around some members, as the price of budget falls to 0.
 *
 * Between two sets of the chain, solve at the price where they tie. If nothing beats them they
 * are neighbours, and otherwise the answer splits the piece between them (Eisner and Severance).
 * Pieces are taken from the inside out, so the first infeasible set ends the work. Each level of
 * splitting costs about one flow.
 */
#include "base/container/union_find.h"
#include "exact/flow/answers.h"

typedef struct Chain
{
	Flow *flow;
	Family *family;
	VertexGroup group; /* the vertices of the pieces that are settled */
	SetNumbers numbers;
	ValuedSets rows; /* each is a prefix of the same members */
} Chain;

static Piece
without_infeasible_vertices(Flow *flow, Piece *whole, Family *family)
{
	int *infeasible = NEW_ARRAY(int, family->nterms > 0 ? flow->nvertices : 0);
	int count = 0;

	for (int v = 0; family->nterms > 0 && v < flow->nvertices; v++)
	{
		VertexGroup alone = group_of(v);

		host_tick(1);
		if (!family_admits(family, &alone))
			infeasible[count++] = v;
	}

	Piece rest = flow_take_all_but(flow, whole, infeasible, count);

	host_free(infeasible);
	return rest;
}

static void
grow(Chain *chain, const Piece *piece)
{
	for (int at = piece->begin; at < piece->end; at++)
	{
		VertexGroup more = group_of(chain->flow->order[at]);

		host_tick(1);
		if (more.first < chain->flow->nvertices)
			group_merge(chain->family, &chain->group, &more);
	}
	chain->numbers = (SetNumbers){decimal_add(&chain->numbers.value, &piece->value),
	                              decimal_add(&chain->numbers.measure, &piece->budget)};
}

/* Returns false if the set so far is infeasible. */
static bool
add_row(Chain *chain)
{
	if (!family_admits(chain->family, &chain->group))
		return false;
	valued_sets_append(&chain->rows, 0, chain->numbers);
	chain->rows.list.sets[chain->rows.list.count - 1].size = chain->group.size;
	return true;
}

/*
 * A set becomes a row once the piece after it is known to be whole, and to have a budget. Only
 * the members themselves can be followed by a piece with none, which joins them at any price.
 */
static void
follow_chain(Chain *chain, Piece first)
{
	Piece *stack = NULL;
	size_t capacity = 0;
	int depth = 0;
	bool feasible = true;

	for (Piece piece = first; feasible;)
	{
		host_progress("solving", (double) piece.begin / chain->flow->nnodes, NULL);
		if (piece.budget.mantissa != 0 && piece.end - piece.begin > 1)
		{
			Piece front = flow_take_cheapest(chain->flow, &piece,
			                                 (Price){decimal_negated(piece.value), piece.budget});

			if (front.end > front.begin)
			{
				RESERVE(stack, capacity, depth + 1);
				stack[depth++] = piece;
				piece = front;
				continue;
			}
		}
		feasible = piece.budget.mantissa == 0 || add_row(chain);
		if (feasible)
			grow(chain, &piece);
		if (depth == 0 || !family_may_admit(chain->family, &chain->group))
			break;
		piece = stack[--depth];
	}
	if (feasible && depth == 0)
		add_row(chain);
	host_free(stack);
}

/*
 * Each row beats the one before by a unit of weight or more. So under a limit of k vertices, all
 * rows lie within the answer at a price of one unit for k + 1 vertices.
 */
static Price
lowest_useful_price(const FlowInput *input, const Family *family)
{
	if (input->amounts->count > 0 || family->max_size >= family->nelements - 1)
		return NO_PRICE;
	return (Price){{1, decimal_list_exponent(&input->edges->weights)}, {family->max_size + 1}};
}

ValuedSets
flow_around(const FlowInput *input, Chosen members, Family *family)
{
	Chain chain = {.family = family};
	Price lowest = lowest_useful_price(input, family);
	Piece whole;

	for (int i = 0; i < members.count; i++)
		group_merge(family, &chain.group,
		            &(VertexGroup){members.vertices[i], members.vertices[i], 1});

	bool feasible = family_admits(family, &chain.group);

	group_forget(family, &chain.group);
	if (!feasible)
		return chain.rows;
	chain.group = (VertexGroup){0};
	chain.flow = flow_create(input, &whole);

	Piece free = without_infeasible_vertices(chain.flow, &whole, family);
	Piece given = flow_take(chain.flow, &free, members.vertices, members.count);

	grow(&chain, &given);
	follow_chain(&chain, flow_take_cheapest(chain.flow, &free, lowest));

	SetList *rows = &chain.rows.list;

	group_forget(family, &chain.group);
	rows->nmembers = rows->count > 0 ? rows->sets[rows->count - 1].size : 0;
	RESERVE(rows->members, rows->member_capacity, rows->nmembers);
	for (size_t at = 0, count = 0; count < rows->nmembers; at++)
		count += flow_vertices(chain.flow, (int) at, (int) at + 1, rows->members + count);
	flow_destroy(chain.flow);
	return chain.rows;
}

/* Names each pointer of a request, so that a worker can have it too. */
#include "heuristic/split/model/request.h"

#include "constraint/rules/carry.h"

static void
carry_points(Parcel *parcel, const Points *points, int n)
{
	if (CARRY_RECORDS(parcel, points->coordinates, points->ndimensions))
		for (int i = 0; i < points->ndimensions; i++)
			carry_decimal_list(parcel, &points->coordinates[i]);
	carry_decimal_list(parcel, &points->weights);
	carry_pair_amounts(parcel, &points->moments, n, 0);
}

static void
carry_quantity(Parcel *parcel, const Quantity *quantity, const SplitRequest *request)
{
	int n = request->rules->nelements;

	if (CARRY_RECORDS(parcel, quantity->amounts, 1))
		carry_decimal_list(parcel, quantity->amounts);
	if (CARRY_RECORDS(parcel, quantity->pairs, 1))
		carry_pair_amounts(parcel, quantity->pairs, n, request->most);
	CARRY_ARRAY(parcel, quantity->codes, n);
	carry_bound(parcel, &quantity->allowed);
	if (CARRY_RECORDS(parcel, quantity->network, 1))
		carry_network(parcel, quantity->network);
	CARRY_ARRAY(parcel, quantity->groups.of, request->most);
	carry_buckets(parcel, &quantity->groups.parts, quantity->groups.count);
	if (CARRY_RECORDS(parcel, quantity->points, 1))
		carry_points(parcel, quantity->points, n);
	carry_decimal(parcel, &quantity->resolution);
}

static void
carry_measure(Parcel *parcel, const Measure *measure, const SplitRequest *request)
{
	carry_constant(parcel, (void *) &measure->ops);
	carry_quantity(parcel, &measure->of, request);
	carry_decimal(parcel, &measure->factor);
	carry_bound(parcel, &measure->times);
	carry_bound(parcel, &measure->over);
	carry_bound(parcel, &measure->least);
	carry_bound(parcel, &measure->most);
	carry_bound(parcel, &measure->floor);
	carry_bound(parcel, &measure->ceiling);
}

/* With its stand-in. */
static void
carry_goal(Parcel *parcel, const Goal *goal, const SplitRequest *request)
{
	for (; goal != NULL; goal = CARRY_RECORDS(parcel, goal->stand_in, 1) ? goal->stand_in : NULL)
		if (CARRY_RECORDS(parcel, goal->measures, goal->count))
			for (int i = 0; i < goal->count; i++)
				carry_measure(parcel, &goal->measures[i], request);
}

/* They go first, since a term may point to their network alone. */
static void
carry_edges(Parcel *parcel, const EdgeStream *edges)
{
	parcel->is_refused |= edges->whole == NULL;
	if (!CARRY_RECORDS(parcel, edges->whole, 1))
		return;
	carry_network(parcel, &edges->whole->network);
	carry_decimal_list(parcel, &edges->whole->weights);
}

static void
carry_roles(Parcel *parcel, const SplitRequest *request)
{
	int n = request->rules->nelements;

	CARRY_ARRAY(parcel, request->by_id, n);
	CARRY_ARRAY(parcel, request->bundle, n);
	CARRY_ARRAY(parcel, request->pinned, n);
	CARRY_ARRAY(parcel, request->start, n);
	if (CARRY_RECORDS(parcel, request->move_costs, 1))
		carry_decimal_list(parcel, request->move_costs);
	if (CARRY_RECORDS(parcel, request->moving, 1))
		carry_rules(parcel, request->moving);
}

const SplitRequest *
carry_request(Parcel *parcel, const SplitRequest *request)
{
	/* Only a pointer that is not NULL is carried. */
	static const SplitRequest placeholder;

	request = parcel->unpacks ? &placeholder : request;
	(void) CARRY_RECORDS(parcel, request, 1);
	if (CARRY_RECORDS(parcel, request->edges, 1))
		carry_edges(parcel, request->edges);
	if (CARRY_RECORDS(parcel, request->rules, 1))
		carry_rules(parcel, request->rules);
	carry_roles(parcel, request);
	if (CARRY_RECORDS(parcel, request->constraints, request->nconstraints))
		for (int i = 0; i < request->nconstraints; i++)
		{
			carry_quantity(parcel, &request->constraints[i].of, request);
			carry_bound(parcel, &request->constraints[i].least);
			carry_bound(parcel, &request->constraints[i].most);
		}
	if (CARRY_RECORDS(parcel, request->goals, request->ngoals))
		for (int i = 0; i < request->ngoals; i++)
			carry_goal(parcel, &request->goals[i], request);
	CARRY_ARRAY(parcel, request->without, strlen(request->without) + 1);
	return request;
}

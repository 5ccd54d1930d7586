/*
 * A crowd is a set of vertices or values of which a part holds only so many. Each kind of term has
 * its way to find a large one. If all the parts together hold less than the crowd, no split exists.
 */
#include "pg/server.h"

#include "pg/proof/crowds.h"
#include "pg/proof/least_parts.h"

/* The steps that the search for one crowd may take. Giving up only loses a proof. */
#define STEPS_A_VERTEX 64
#define LEAST_STEPS 100000

typedef struct Crowd
{
	int size;
	int64 held;       /* by all the parts */
	const char *what; /* follows the size, in a message */
} Crowd;

static bool
sees(const Term *term, int vertex)
{
	return term->selected == NULL || term->selected[vertex];
}

static int64
steps_allowed(const SplitRequest *request)
{
	return LEAST_STEPS + STEPS_A_VERTEX * (int64) request->rules->nelements;
}

/* For a term whose limit, plus `more`, is what a part holds. */
static int64
held_by_limits(const SplitRequest *request, const Term *term, int more)
{
	int64 held = 0;

	if (term->limit_by_part == NULL)
		return (int64) (term->limit + more) * request->most;
	for (int part = 0; part < request->most; part++)
		held += (int64) term->limit_by_part[part] + more;
	return held;
}

/* A family of its own would take the term from the rules, so it is asked directly. */
static bool
term_admits(Term *term, const int *members, int count)
{
	void *state = host_zeroed(1, term->ops->state_size);
	bool admits = true;

	host_tick(8 + count);
	for (int i = 0; i < count && admits; i++)
		admits = term->ops->add(term, state, members[i]);
	if (admits && term->ops->confirm != NULL)
		admits = term->ops->confirm(term, state, members, count);
	if (term->ops->release != NULL)
		term->ops->release(state);
	host_free(state);
	return admits;
}

static int
compare_wides(int left, int right, void *numbers)
{
	const Wide *wides = numbers;

	return (wides[left] > wides[right]) - (wides[left] < wides[right]);
}

/* Equal ones are in id order. */
static int *
vertices_by(const SplitRequest *request, const Wide *key)
{
	int *order = host_copy(request->by_id, request->rules->nelements, sizeof(int));

	sort_items(order, request->rules->nelements, compare_wides, unconstify(Wide *, key));
	return order;
}

/* Returns how many codes occur, and sets the most vertices that share one. */
static int
count_codes(const Term *term, Buckets codes, int n, int *most)
{
	int nitems = codes.first != NULL ? codes.first[n] : n;
	int *sharing = NEW_ZEROED(int, nitems); /* by code; each is some item's, so they are no more */
	int ncodes = 0;

	*most = 0;
	for (int vertex = 0, at = 0; vertex < n; vertex++)
		for (; at < (codes.first != NULL ? codes.first[vertex + 1] : vertex + 1); at++)
		{
			int count = sees(term, vertex) ? ++sharing[codes.items[at]] : 0;

			host_tick_at(at);
			ncodes += count == 1;
			*most = Max(*most, count);
		}
	host_free(sharing);
	return ncodes;
}

static Crowd
distinct_values(const SplitRequest *request, const Term *term)
{
	Buckets codes = {.items = unconstify(int *, distinct_codes(term))};

	return (Crowd){count_codes(term, codes, request->rules->nelements, &(int){0}),
	               held_by_limits(request, term, 0), "distinct values"};
}

static Crowd
vertices_with_one_value(const SplitRequest *request, const Term *term)
{
	Crowd crowd = {0, held_by_limits(request, term, 0), "vertices that share a value"};

	count_codes(term, *count_per_codes(term), request->rules->nelements, &crowd.size);
	return crowd;
}

/*
 * In the order of their lows, a vertex that is too high for one window is so for each earlier one.
 * Under one limit for all parts, the bound is the true least number.
 */
static Crowd
vertices_far_apart(const SplitRequest *request, Term *term)
{
	int *order = vertices_by(request, spread_lows(term));
	Crowd crowd = {1, request->most, "vertices of which no two fit in one window"};

	for (int i = 1, lowest = order[0]; i < request->rules->nelements; i++)
		if (!term_admits(term, (int[]){lowest, order[i]}, 2))
		{
			lowest = order[i];
			crowd.size++;
		}
	host_free(order);
	return crowd;
}

/* How many vertices, from `first` on in rising order, fit the limit. `below` has prefix sums. */
static int
count_fitting(const Wide *below, int first, int n, Wide limit)
{
	int count = 0;

	for (int most = n - first; count < most;)
	{
		int middle = most - (most - count) / 2;

		host_tick(1);
		if (below[first + middle] - below[first] <= limit)
			count = middle;
		else
			most = middle - 1;
	}
	return count;
}

/* Filling each part until less than the largest amount is left would then place all. */
static bool
is_roomy(const SplitRequest *request, const Knapsack *load)
{
	Wide largest = 0;
	Wide left = 0;

	if (load->limit_by_part == NULL && request->most >= request->rules->nelements)
		return true;
	for (int vertex = 0; vertex < request->rules->nelements; vertex++)
	{
		host_tick_at(vertex);
		largest = Max(largest, load->amounts[vertex]);
		left += load->amounts[vertex];
	}
	for (int part = 0; part < request->most && left > 0; part++)
	{
		Wide limit = load->limit_by_part != NULL ? load->limit_by_part[part] : load->limit;

		host_tick_at(part);
		left -= Max(limit - largest + 1, 0);
	}
	return left <= 0;
}

/*
 * Of the largest vertices, a part holds no more than it would of the smallest among them. The
 * parts hold no fewer of a larger crowd, so the next to try is one more than they hold.
 */
static Crowd
largest_vertices(const SplitRequest *request, const Clause *clause, const Knapsack *load)
{
	int n = request->rules->nelements;
	int nlimits = load->limit_by_part != NULL ? request->most : 1;
	int *order = vertices_by(request, load->amounts);
	Wide *below = NEW_ZEROED(Wide, n + 1);
	Crowd crowd = {0};

	for (int i = 0; i < n; i++)
		below[i + 1] = below[i] + load->amounts[order[i]];
	for (int64 steps = steps_allowed(request);
	     steps > 0 && crowd.held >= crowd.size && crowd.held < n; steps -= nlimits)
	{
		crowd = (Crowd){(int) crowd.held + 1};
		for (int part = 0; load->limit_by_part != NULL && part < nlimits; part++)
			crowd.held += count_fitting(below, n - crowd.size, n, load->limit_by_part[part]);
		if (load->limit_by_part == NULL)
			crowd.held =
				(int64) request->most * count_fitting(below, n - crowd.size, n, load->limit);
	}
	crowd.what = psprintf(
		"vertices as large as %s",
		describe_decimal(decimal_list_get(clause->amounts, order[n - Max(crowd.size, 1)])));
	host_free(order);
	host_free(below);
	return crowd;
}

/*
 * In a matroid no feasible set is larger than one that is gathered greedily. Each try builds it
 * again, and a vector is reduced by all those before it.
 */
static Crowd
vertices_of_low_rank(const SplitRequest *request, Term *term, bool are_vectors)
{
	int n = request->rules->nelements;
	int *basis = NEW_ARRAY(int, n);
	Crowd crowd = {.what = "vertices that depend on each other"};
	int64 steps = steps_allowed(request);

	for (int i = 0, rank = 0; i < n && crowd.held < n && crowd.held >= crowd.size && steps > 0; i++)
	{
		if (!sees(term, request->by_id[i]))
			continue;
		basis[rank] = request->by_id[i];
		steps -= (int64) (rank + 1) * (are_vectors ? rank + 1 : 1);
		rank += term_admits(term, basis, rank + 1);
		crowd.size++;
		crowd.held = (int64) rank * request->most;
	}
	host_free(basis);
	return crowd;
}

/* The size of a clique or of an independent set, taken greedily from the likeliest degrees. */
static int
gather_by_degree(const SplitRequest *request, const Term *term, bool adjacent)
{
	SimpleGraph *graph = ((const ShapeTerm *) term)->graph;
	const Buckets *neighbours = &graph->neighbours;
	int n = request->rules->nelements;
	Keyed *order = NEW_ARRAY(Keyed, n);
	int *ntaken = NEW_ZEROED(int, n); /* by vertex: of its neighbours */
	int size = 0;

	simple_graph_build(graph);
	for (int i = 0; i < n; i++)
	{
		const int *first = &neighbours->first[request->by_id[i]];

		order[i] =
			(Keyed){adjacent ? n - (first[1] - first[0]) : first[1] - first[0], request->by_id[i]};
	}
	sort_keyed(order, n);
	for (int i = 0; i < n; i++)
	{
		const int *first = &neighbours->first[order[i].item];

		host_tick_at(i);
		if (!sees(term, order[i].item) || ntaken[order[i].item] != (adjacent ? size : 0))
			continue;
		size++;
		host_tick(first[1] - first[0]);
		for (int at = first[0]; at < first[1]; at++)
			ntaken[neighbours->items[at]]++;
	}
	host_free(order);
	host_free(ntaken);
	return size;
}

static Crowd
vertices_out_of_shape(const SplitRequest *request, const Term *term)
{
	const TermOps *shape = term->ops;

	if (shape == &clique_shape)
		return (Crowd){gather_by_degree(request, term, false), request->most,
		               "vertices of which no two are adjacent"};

	int64 largest_clique = shape == &planar_shape                                           ? 4
	                       : shape == &outerplanar_shape || shape == &series_parallel_shape ? 3
	                                                                                        : 2;

	return (Crowd){gather_by_degree(request, term, true),
	               shape == &max_degree_shape ? held_by_limits(request, term, 1)
	                                          : largest_clique * request->most,
	               "vertices that are all adjacent"};
}

static Crowd
find_crowd(const SplitRequest *request, const Clause *clause, Term *term)
{
	const Rules *rules = request->rules;
	Knapsack load;

	if (distinct_codes(term) != NULL)
		return distinct_values(request, term);
	if (count_per_codes(term) != NULL)
		return vertices_with_one_value(request, term);
	if (spread_lows(term) != NULL)
		return vertices_far_apart(request, term);
	if (term->ops == clause->syntax->shape)
		return vertices_out_of_shape(request, term);
	if (clause->syntax->build == build_acyclic || clause->syntax->build == build_linear)
		return vertices_of_low_rank(request, term, clause->syntax->build == build_linear);
	if (clause->amounts == NULL || !sum_term_describe(term, rules->nelements, rules->nparts, &load))
		return (Crowd){0};

	Crowd crowd = load.amounts != NULL && !is_roomy(request, &load)
	                  ? largest_vertices(request, clause, &load)
	                  : (Crowd){0};

	if (!load.exact)
		host_free(unconstify(Wide *, load.amounts));
	return crowd;
}

static int
require_parts_for_term(const SplitCall *call, const Conjunct *conjunct, Term *term)
{
	int nparts = call->request.most;
	Crowd crowd = find_crowd(&call->request, conjunct->clause, term);
	int64 each = Max(crowd.held / nparts, 1);
	int least = !has_fixed_parts(call) ? (int) ((crowd.size + each - 1) / each) : 0;

	if (crowd.size > crowd.held)
		reject_as_impossible(
			call, "the parts are too few",
			psprintf("For the term %s, there are %d %s, and %d part%s at most %d of them.",
		             conjunct->text, crowd.size, crowd.what, nparts,
		             nparts == 1 ? " holds" : "s hold", (int) crowd.held),
			more_parts_hint(call, least));
	return least;
}

/* A term that closes some parts is built as two. */
int
require_parts_for_crowd(const SplitCall *call, const Conjunct *conjunct)
{
	const Rules *rules = call->request.rules;
	const Condition *condition = conjunct->clause->condition;

	if (conjunct->clause->kind != CONDITION_TERM)
		return 0;
	if (rules->rest != NULL)
		family_aim(rules->rest, rules->nparts);
	if (condition->kind == CONDITION_TERM)
		return require_parts_for_term(call, conjunct, condition->term);
	if (condition->kind != CONDITION_AND)
		return 0;
	for (const Condition *half = condition->children; half != NULL; half = half->next_sibling)
		if (half->kind == CONDITION_TERM)
			require_parts_for_term(call, conjunct, half->term);
	return 0;
}

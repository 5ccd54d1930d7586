/*
 * Hall's condition. Vertices that may enter the same parts form a class. Even if vertices could be
 * cut up, they would fit only if no set of classes outweighed the parts that it may enter. One
 * minimum cut finds such a set wherever there is one.
 */
#include "pg/server.h"

#include "base/container/labels.h"
#include "base/footprint.h"
#include "exact/flow/answers.h"
#include "pg/proof/confinement.h"

/* The pairs of a class and a part that the cut may have, beside one for each vertex. */
#define SPARE_PAIRS 100000

/* For each of those, this many may be looked at. */
#define TRIES_A_PAIR 64

bool
may_enter(const SplitRequest *request, int vertex, int part)
{
	const Rules *rules = request->rules;

	if (request->pinned != NULL && request->pinned[vertex] != NO_PART &&
	    request->pinned[vertex] != part)
		return false;
	for (int i = 0; i < rules->neligibility; i++)
		if (!is_eligible(rules->eligibility[i], vertex, part))
			return false;
	return true;
}

static int
tightest_first(int left, int right, void *term)
{
	const Wide *limits = ((const Term *) term)->limit_by_part;

	return (limits[left] > limits[right]) - (limits[left] < limits[right]);
}

/* For a term without a table, whose parts are nested: by vertex, how many of them refuse it. */
static int *
count_refusals(const Term *term, int n, int nparts)
{
	int *order = identity_array(nparts);
	int *nrefusals = NEW_ZEROED(int, n);

	sort_items(order, nparts, tightest_first, unconstify(Term *, term));
	for (int vertex = 0; vertex < n; vertex++)
		for (int end = nparts; nrefusals[vertex] < end;)
		{
			int middle = nrefusals[vertex] + (end - nrefusals[vertex]) / 2;

			host_tick(1);
			if (is_eligible(term, vertex, order[middle]))
				end = middle;
			else
				nrefusals[vertex] = middle + 1;
		}
	host_free(order);
	return nrefusals;
}

/* In id order, so that the message does not depend on the order of the rows. */
static SetList
find_classes(const SplitRequest *request)
{
	const Rules *rules = request->rules;
	int n = rules->nelements;
	int nlabels = Max(n, request->most + 1);
	int *class = NEW_ZEROED(int, n);
	int *label = NEW_ARRAY(int, n);

	for (int i = 0; request->pinned != NULL && i < n; i++)
		class[i] = request->pinned[request->by_id[i]] + 1;
	for (int t = 0; t < rules->neligibility; t++)
	{
		const Term *term = rules->eligibility[t];
		const int *tabled = eligibility_classes(term);
		int *nested = tabled == NULL ? count_refusals(term, n, request->most) : NULL;

		for (int i = 0; i < n; i++)
			label[i] = (tabled != NULL ? tabled : nested)[request->by_id[i]];

		int *finer = overlay_labels(class, nlabels, label, nlabels, n);

		host_free(class);
		host_free(nested);
		class = finer;
	}

	SetList classes = sets_by_label(class, n, renumber_labels(class, n, nlabels));

	for (int i = 0; i < n; i++)
		classes.members[i] = request->by_id[classes.members[i]];
	host_free(class);
	host_free(label);
	return classes;
}

/* Nodes are the parts, and then the classes. */
typedef struct Confinement
{
	const SplitCall *call;
	SetList classes;
	int *pairs; /* a class's node, and then a part that it may enter */
	int npairs;
} Confinement;

/*
 * A class that may go anywhere is left to the proof by totals. Leaving out others, those with the
 * most parts or the last of very many, can lose a proof but not make a false one.
 */
static void
list_pairs(Confinement *self)
{
	const SplitRequest *request = &self->call->request;
	int64 room = SPARE_PAIRS + (int64) request->rules->nelements;
	int count = (int) Min(self->classes.count, TRIES_A_PAIR * room / request->most);
	Keyed *by_choice = NEW_ARRAY(Keyed, count);
	size_t capacity = 0;

	if (request->room.bytes > 0)
		room = Min(room, request->room.bytes / CONFINEMENT_BYTES_A_PAIR);
	for (int class = 0; class < count; class ++)
	{
		by_choice[class] = (Keyed){0, class};
		host_tick(request->most);
		for (int part = 0; part < request->most; part++)
			by_choice[class].key += may_enter(request, set_members(&self->classes, class)[0], part);
	}
	sort_keyed(by_choice, count);
	for (int i = 0; i < count; i++)
	{
		int class = by_choice[i].item;
		int nchoices = (int) by_choice[i].key;

		if (nchoices == request->most || nchoices > room - self->npairs)
			break;
		host_tick(request->most);
		RESERVE(self->pairs, capacity, 2 * ((size_t) self->npairs + nchoices));
		for (int part = 0; part < request->most; part++)
			if (may_enter(request, set_members(&self->classes, class)[0], part))
			{
				self->pairs[2 * (size_t) self->npairs] = request->most + class;
				self->pairs[2 * (size_t) self->npairs++ + 1] = part;
			}
	}
	host_free(by_choice);
}

static Decimal
amount_of_class(const Confinement *self, const LimitedSum *limited, int class)
{
	return decimal_list_sum(limited->amounts, set_members(&self->classes, class),
	                        self->classes.sets[class].size);
}

static void
add_twice(Sum *sum, Decimal amount)
{
	sum_add(sum, &amount);
	sum_add(sum, &amount);
}

/*
 * The sets of nodes whose classes outweigh their parts. The engine's edges have no direction, so an
 * arc from a class to a part is an edge of its amount, which also passes that much demand along.
 * It then costs twice the amount one way, and nothing the other. So all else is doubled too.
 */
static ValuedSets
find_overfull_sets(const Confinement *self, const LimitedSum *limited)
{
	const SplitRequest *request = &self->call->request;
	int nnodes = request->most + self->classes.count;
	Weighted arcs = {
		{nnodes, self->npairs, host_copy(self->pairs, 2 * (size_t) self->npairs, sizeof(int))}};
	Sum *sums = NEW_ZEROED(Sum, nnodes);
	DecimalList demands = decimal_list_with_room(nnodes);
	Decimal total = decimal_list_sum(limited->amounts, NULL, request->rules->nelements);
	Decimal amount = {0};

	for (const int *pair = self->pairs; pair < self->pairs + 2 * (size_t) self->npairs; pair += 2)
	{
		host_tick(8);
		if (pair == self->pairs || pair[0] != pair[-2])
		{
			amount = amount_of_class(self, limited, pair[0] - request->most);
			add_twice(&sums[pair[0]], amount);
		}

		Decimal passed = decimal_negated(amount);

		decimal_list_append(&arcs.weights, &amount);
		sum_add(&sums[pair[0]], &passed);
		sum_add(&sums[pair[1]], &amount);
	}
	for (int node = 0; node < nnodes; node++)
	{
		Decimal most = node < request->most ? sum_most(limited, node) : (Decimal){0};

		host_tick(8);
		add_twice(&sums[node], decimal_negated(decimals_compare(&most, &total) < 0 ? most : total));
		amount = sum_finish(&sums[node]);
		decimal_list_append(&demands, &amount);
	}
	host_free(sums);
	return flow_shortfalls(&arcs, &demands);
}

/* Adds up again what these nodes' classes need and their parts hold, which is the whole proof. */
static void
require_room_for(const Confinement *self, const LimitedSum *limited, int *nodes, int count)
{
	const SplitCall *call = self->call;
	int nparts = 0;
	int nvertices = 0;
	Sum sums[2] = {0};

	sort_ints(nodes, count);
	for (int i = 0; i < count; i++)
	{
		int class = nodes[i] - call->request.most;
		Decimal amount =
			class >= 0 ? amount_of_class(self, limited, class) : sum_most(limited, nodes[i]);

		host_tick(8);
		sum_add(&sums[class >= 0], &amount);
		nparts += class < 0;
		nvertices += class >= 0 ? self->classes.sets[class].size : 0;
	}

	Decimal held = sum_finish(&sums[0]);
	Decimal needed = sum_finish(&sums[1]);

	if (decimals_compare(&needed, &held) <= 0)
		return;

	int first = set_members(&self->classes, nodes[nparts] - call->request.most)[0];

	reject_as_impossible(
		call, "some vertices are too much for the parts that they may enter",
		psprintf("Vertex %s and %d more may enter only part%s %s. For the term %s, they total %s, "
	             "and there is room for %s.",
	             describe_vertex(call, first), nvertices - 1, nparts == 1 ? "" : "s",
	             describe_ids(call->parts->ids, nodes, nparts), limited->conjunct->text,
	             describe_decimal(needed), describe_decimal(held)),
		"Add a part that those vertices may enter, or loosen the constraint.");
}

void
require_room_in_eligible_parts(const SplitCall *call, List *limited_sums)
{
	if (limited_sums == NIL)
		return;

	Confinement self = {call, find_classes(&call->request)};
	ListCell *cell;

	list_pairs(&self);
	foreach (cell, limited_sums)
	{
		const LimitedSum *limited = lfirst(cell);

		if (limited->most == NULL || self.npairs == 0)
			continue;

		ValuedSets overfull = find_overfull_sets(&self, limited);

		if (overfull.list.count > 0)
			require_room_for(&self, limited, set_members(&overfull.list, 0),
			                 overfull.list.sets[0].size);
		valued_sets_free(&overfull);
	}
	set_list_free(&self.classes);
	host_free(self.pairs);
}

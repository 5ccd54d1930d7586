/*
 * Finds every minimal minimizer by rounds of merging.
 *
 * Invariant: each minimal minimizer of value under the threshold, unless already
 * listed, is a union of vertices outside the sink.
 *
 * With the threshold just above the bound, merges keep every answer, but they can
 * stall on sets that tie with the bound. The search then saves its place and lowers
 * the threshold to the bound, where a round always makes progress. If the bound
 * falls, those merges kept every answer after all, and the saved place is dropped.
 * If it does not, the bound is optimal: the search returns to the saved place and
 * lists each vertex that has that value. Most graphs are by then a few vertices.
 */
#include "exact/engine/search.h"

typedef struct Driver
{
	Search search;
	Quotient *quotient;
	const Quotient *borrowed; /* the caller's, if it is not ours to destroy */
	Quotient *saved;          /* the last quotient known to keep every answer, or NULL */
	VertexGroup *saved_groups;
	int initial_count;
	bool retrying; /* the last round only lowered the threshold */
	bool only_one;
	SetList answers;
} Driver;

/* The least value that is worse than `value` and does not tie with it. */
static Weight
just_above(const Search *search, Weight value)
{
	return search->gauge == NULL ? value + 1 : (Weight) gauge_just_above(search->gauge, value);
}

/* A threshold that the sets that tie with `value` reach. */
static Weight
just_under(const Search *search, Weight value)
{
	return search->gauge == NULL ? value : (Weight) gauge_just_under(search->gauge, value);
}

static Value
to_value(const Search *search, Weight value)
{
	if (search->gauge == NULL)
		return (Value){.whole = value};
	return (Value){.real = gauge_value(search->gauge, value)};
}

static void
lower_bound(Search *search, Weight value)
{
	Weight threshold = just_above(search, value);

	search->bound = value;
	search->threshold = LESSER(search->threshold, threshold);
}

bool
search_offer(Search *search, const int *vertices, int count, Weight value)
{
	if (value >= search->bound ||
	    !family_admits_union(search->family, search->groups, vertices, count, true))
		return false;
	lower_bound(search, value);
	return true;
}

static void
list_answer(Driver *driver, int vertex)
{
	Search *search = &driver->search;
	const VertexGroup *group = &search->groups[vertex];
	Value value = to_value(search, driver->quotient->value[vertex]);

	group_members(search->family, group, set_list_append(&driver->answers, group->size, value));
}

/*
 * A vertex under the threshold is minimal, since a subset as good would be a union of vertices.
 * Any other ties with the one answer, and must not move the bound away from it.
 */
static void
take_better_vertex(Driver *driver, int vertex)
{
	Search *search = &driver->search;
	Weight value = driver->quotient->value[vertex];

	if (driver->only_one)
	{
		if (value >= search->threshold)
			return;
		set_list_free(&driver->answers);
		list_answer(driver, vertex);
	}
	lower_bound(search, value);
}

/*
 * Starts a round: infeasible vertices join the sink, and the others may lower the
 * bound or be listed. Costly checks wait until a vertex is cheap enough to matter.
 */
static void
review_vertices(Driver *driver)
{
	Search *search = &driver->search;
	const Weight *value = driver->quotient->value;

	host_free(search->parent);
	search->sink = driver->quotient->n;
	search->parent = identity_array(search->sink + 1);
	search->merges = 0;
	search->nties = 0;
	search->held_by_ties = false;
	for (int v = 0; v < search->sink; v++)
	{
		VertexGroup *group = &search->groups[v];
		bool matters = value[v] < (search->listing ? search->threshold : search->bound);

		host_tick_at(v);
		if (!(matters ? family_admits(search->family, group)
		              : family_may_admit(search->family, group)))
			search_merge(search, search->sink, v);
		else if (matters && search->listing)
		{
			list_answer(driver, v);
			search_merge(search, search->sink, v);
		}
		else if (matters)
			take_better_vertex(driver, v);
	}
}

/* Such vertices cannot be merged at the present threshold. */
static int
count_ties(const Driver *driver)
{
	const Search *search = &driver->search;
	int ties = 0;

	for (int v = 0; v < search->sink; v++)
	{
		host_tick_at(v);
		ties += driver->quotient->value[v] < search->threshold && search->parent[v] == v;
	}
	return ties;
}

static void
release_quotient(const Driver *driver, Quotient *quotient)
{
	if (quotient != driver->borrowed && quotient != driver->saved && quotient != driver->quotient)
		quotient->ops->destroy(quotient);
}

static void
replace_quotient(Driver *driver, Quotient *quotient, VertexGroup *groups)
{
	Quotient *old = driver->quotient;

	for (int v = 0; driver->search.family->nterms > 0 && v < old->n; v++)
	{
		host_tick_at(v);
		group_forget(driver->search.family, &driver->search.groups[v]);
	}
	host_free(driver->search.groups);
	driver->search.groups = groups;
	driver->quotient = quotient;
	release_quotient(driver, old);
}

static void
save_place(Driver *driver)
{
	driver->saved = driver->quotient;
	driver->saved_groups =
		host_copy(driver->search.groups, driver->quotient->n, sizeof(VertexGroup));
	for (int v = 0; v < driver->quotient->n; v++)
	{
		host_tick_at(v);
		driver->saved_groups[v].state = NULL;
	}
}

static void
drop_saved_place(Driver *driver)
{
	Quotient *saved = driver->saved;

	if (saved == NULL)
		return;
	driver->saved = NULL;
	release_quotient(driver, saved);
	host_free(driver->saved_groups);
}

static void
start_listing(Driver *driver)
{
	if (driver->saved != NULL)
		replace_quotient(driver, driver->saved, driver->saved_groups);
	driver->saved = NULL;
	driver->search.listing = true;
	driver->search.threshold = just_above(&driver->search, driver->search.bound);
}

/* Merges each class's groups at its root, and returns the root of the largest feasible class. */
static int
merge_groups(Search *search)
{
	VertexGroup *groups = search->groups;
	int largest = search->sink;

	for (int v = 0; v < search->sink; v++)
	{
		int root = search_find(search, v);

		host_tick_at(v);
		if (root != v && root != search->sink)
			group_merge(search->family, &groups[root], &groups[v]);
	}
	for (int v = 0; v < search->sink; v++)
	{
		host_tick_at(v);
		if (search->parent[v] != v)
			continue;
		if (!family_may_admit(search->family, &groups[v]))
			search_merge(search, search->sink, v);
		else if (largest == search->sink || groups[v].size > groups[largest].size)
			largest = v;
	}
	return largest;
}

static void
contract_round(Driver *driver)
{
	Search *search = &driver->search;
	int largest = merge_groups(search);
	int count = search->sink - search->merges;
	int *label = label_classes(search->parent, search->sink, count > 0 ? largest : -1);
	VertexGroup *groups = NEW_ARRAY(VertexGroup, count);

	ASSERT(label[search->sink] == count);
	for (int v = 0; v < search->sink; v++)
	{
		host_tick_at(v);
		if (search->parent[v] != v)
			continue;
		groups[label[v]] = search->groups[v];
		search->groups[v].state = NULL;
	}
	replace_quotient(driver, driver->quotient->ops->contract(driver->quotient, label, count),
	                 groups);
	host_free(label);
}

/* Returns whether the round stalled. */
static bool
run_round(Driver *driver)
{
	Search *search = &driver->search;
	Value best = to_value(search, search->bound);
	Weight threshold = search->threshold;
	int before = search->sink;
	bool preliminary = driver->quotient->ops->preliminary;

	host_counters.rounds++;
	host_progress(search->listing ? "listing" : "solving",
	              1 - (double) before / driver->initial_count, &best);
	driver->quotient->ops->find_merges(driver->quotient, search);

	/*
	 * Where a lower threshold has come, or is coming, a handful of merges is not worth a
	 * contraction.
	 */
	bool has_fallen = search->threshold < threshold && !driver->retrying;
	bool will_fall = search->held_by_ties && search_may_drop_ties(search);
	bool idle = (!preliminary || has_fallen) &&
	            search->merges <= (has_fallen || will_fall ? before / 16 : 0);

	/*
	 * A new bound deserves one round that keeps the answers. With more, the search might not end.
	 */
	driver->retrying = idle && has_fallen;
	if (idle)
		return !driver->retrying;
	contract_round(driver);
	return search->held_by_ties || (!preliminary && search->threshold == threshold &&
	                                driver->quotient->n > before - before / 8);
}

static bool
all_in_sink(const Search *search)
{
	return search->merges == search->sink;
}

/* Runs until the bound is optimal. */
static void
find_least_value(Driver *driver)
{
	Search *search = &driver->search;
	bool stalled = false;

	for (;;)
	{
		review_vertices(driver);

		bool keeps_answers = search->threshold >= just_above(search, search->bound);

		if (keeps_answers)
			drop_saved_place(driver);
		if (all_in_sink(search) || search->bound == 0)
			return;
		search->nties = count_ties(driver);
		if (search_may_drop_ties(search) &&
		    (stalled || driver->only_one || search->nties > search->sink - search->sink / 4))
		{
			if (keeps_answers && !driver->only_one)
				save_place(driver);
			search->threshold = just_under(search, search->bound);
			search->nties = 0;
		}
		stalled = run_round(driver);
	}
}

static SetList
run_search(Quotient *quotient, bool consume, Family *family, const int *elements, bool only_one)
{
	Driver driver = {.search = {.family = family,
	                            .bound = WEIGHT_LIMIT,
	                            .threshold = WEIGHT_MAX,
	                            .gauge = quotient->gauge,
	                            .groups = NEW_ARRAY(VertexGroup, quotient->n)},
	                 .quotient = quotient,
	                 .borrowed = consume ? NULL : quotient,
	                 .initial_count = quotient->n,
	                 .only_one = only_one};

	for (int v = 0; v < quotient->n; v++)
	{
		host_tick_at(v);
		driver.search.groups[v] = group_of(elements != NULL ? elements[v] : v);
	}
	find_least_value(&driver);
	if (driver.search.bound < WEIGHT_LIMIT && !only_one)
	{
		start_listing(&driver);
		for (review_vertices(&driver); !all_in_sink(&driver.search); review_vertices(&driver))
			run_round(&driver);
	}
	replace_quotient(&driver, NULL, NULL);
	host_free(driver.search.parent);
	return driver.answers;
}

SetList
search_minimize(Quotient *quotient, bool consume, Family *family, const int *elements)
{
	return run_search(quotient, consume, family, elements, false);
}

SetList
search_minimize_one(Quotient *quotient, Family *family, const int *elements)
{
	return run_search(quotient, false, family, elements, true);
}

/* Deals the parts out to the components: the largest first, by greatest need. */
#include "heuristic/split/initial/shares.h"

#include "base/container/gain_queue.h"
#include "base/container/labels.h"

/* The one that most nearly meets the parts' limits, at either end. */
static int
tightest_load(const Model *model, int nparts)
{
	double greatest = 0;
	int tightest = 0;

	for (int load = 0; load < model->rules.nloads; load++)
	{
		double total = (double) model->rules.totals[load];
		Capacity capacity = {0};

		host_tick(nparts);
		if (model_is_signed(model, load) || total == 0)
			continue;
		for (int part = 0; part < nparts; part++)
			capacity_add(&capacity, model, part, load);

		double tightness = GREATER(total / capacity.most, capacity.least / total);

		tightest = tightness > greatest ? load : tightest;
		greatest = GREATER(greatest, tightness);
	}
	return tightest;
}

/* Returns their number. */
static int
find_components(Shares *shares, const Level *level)
{
	shares->component = NEW_ZEROED(int, level->n);
	if (level->nlinks == 0)
		return 1;

	const Links *links = level->links;
	int *piece = links_pieces(links, NULL, 1);

	for (int v = 0; v < level->n; v++)
		shares->component[v] = piece[links->nodes.items[links->nodes.first[v]]];
	host_free(piece);
	return renumber_labels(shares->component, level->n, links->graph->n);
}

typedef struct Need
{
	double load;
	Capacity has;
} Need;

static void
give_part(Shares *shares, Need *needs, int part, int component)
{
	shares->component_of_part[part] = component;
	capacity_add(&needs[component].has, shares->model, part, shares->load);
}

static Weight
urgency_of(const Need *need)
{
	return (Weight) real_sort_key((need->load + 1e-9) / (need->has.most + 1e-30));
}

static int
largest_first(int left, int right, void *context)
{
	const Shares *shares = context;
	Wide difference = model_most(shares->model, right, shares->load) -
	                  model_most(shares->model, left, shares->load);

	return (difference > 0) - (difference < 0);
}

static void
deal_parts(Shares *shares, const Level *level, int ncomponents)
{
	Need *needs = NEW_ZEROED(Need, ncomponents);
	GainQueue queue = {0};

	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		needs[shares->component[v]].load += (double) level_loads(level, v)[shares->load];
		if (level_is_pinned(level, v) && shares->component_of_part[level->pinned[v]] < 0)
			give_part(shares, needs, level->pinned[v], shares->component[v]);
	}
	for (int component = 0; component < ncomponents; component++)
		gain_queue_push(&queue, component, urgency_of(&needs[component]));
	sort_items(shares->parts, shares->nparts, largest_first, shares);
	for (int i = 0; i < shares->nparts && queue.count > 0; i++)
	{
		int part = shares->parts[i];
		double least = (double) model_least(shares->model, part, shares->load);
		const Need *need = &needs[queue.entries[0].vertex];

		if (shares->component_of_part[part] >= 0)
			continue;
		for (; queue.count > 1 && need->has.most > 0 && need->has.least + least > need->load;
		     need = &needs[queue.entries[0].vertex])
			gain_queue_pop(&queue, level->effort);

		int component = gain_queue_pop(&queue, level->effort).vertex;

		give_part(shares, needs, part, component);
		gain_queue_push(&queue, component, urgency_of(&needs[component]));
	}
	host_free(needs);
	host_free(queue.entries);
}

Shares
shares_create(const Level *level, const Model *model, int nparts)
{
	Shares shares = {model, tightest_load(model, nparts), identity_array(nparts), nparts,
	                 filled_array(nparts, -1)};

	deal_parts(&shares, level, find_components(&shares, level));
	sort_items(shares.parts, nparts, least_key_first, shares.component_of_part);
	return shares;
}

void
shares_destroy(Shares *shares)
{
	host_free(shares->parts);
	host_free(shares->component_of_part);
	host_free(shares->component);
}

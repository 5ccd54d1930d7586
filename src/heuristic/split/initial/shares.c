/* Blends the tight loads, and deals the parts out to the components by greatest need. */
#include "heuristic/split/initial/shares.h"

#include "base/container/gain_queue.h"
#include "base/container/labels.h"
#include "heuristic/multilevel/contraction.h"

/* What a mean element has of each load, where several are blended. */
#define BLENDED_UNITS 1e6

static double
total_limit(const Shares *shares, const Model *model, int load, bool upper)
{
	double total = 0;

	for (int part = 0; part < shares->nparts; part++)
		total += (double) (upper ? model_most : model_least)(model, part, load);
	return total;
}

/* How nearly the load meets the parts' limits, at the nearer end. */
static double
tightness_of(const Shares *shares, const Model *model, int load)
{
	double total = (double) model->rules.totals[load];

	if (model_is_signed(model, load) || total == 0)
		return 0;
	return GREATER(total / GREATER(total_limit(shares, model, load, true), 1),
	               total_limit(shares, model, load, false) / total);
}

/* Adds in one of `ntight` loads. A single one stays exact. */
static void
blend_in(Shares *shares, Wide *loads, const Level *level, const Model *model, int load, int ntight,
         double tightest)
{
	double scale = BLENDED_UNITS * model->scale[load];
	double capacity =
		total_limit(shares, model, load, true) * model->scale[load] / model->rules.nelements;
	double squeeze = LESSER(1 / tightest / GREATER(capacity, 1e-9), 1);

	level_spend(level, level->n);
	for (int v = 0; v < level->n; v++)
		loads[v] += ntight == 1 ? level_loads(level, v)[load]
		                        : (Wide) ((double) level_loads(level, v)[load] * scale);
	for (int part = 0; part < shares->nparts; part++)
	{
		Wide upper = model_most(model, part, load);
		Wide lower = LESSER(model_least(model, part, load), upper);

		shares->most[part] += ntight == 1 ? upper : (Wide) ((double) upper * scale * squeeze);
		shares->least[part] += ntight == 1 ? lower : (Wide) ((double) lower * scale);
	}
}

static void
blend_loads(Shares *shares, const Level *level, const Model *model)
{
	Level blended = *level;
	int *same = identity_array(level->n);
	double tightest = 0;
	int ntight = 0;

	for (int load = 0; load < level->nloads; load++)
		tightest = GREATER(tightest, tightness_of(shares, model, load));
	for (int load = 0; load < level->nloads; load++)
		ntight += tightness_of(shares, model, load) >= TIGHT_ENOUGH * tightest;
	blended.nloads = 1;
	blended.loads = NEW_ZEROED(Wide, level->n);
	blended.nlinks = 0;
	blended.conflicts = NULL;
	blended.codes = (SparseRows){0};
	blended.elements = (Buckets){0};
	blended.assignment_costs = (SparseRows){0};
	blended.pinned = NULL;
	for (int load = 0; load < level->nloads; load++)
		if (tightness_of(shares, model, load) >= TIGHT_ENOUGH * tightest)
			blend_in(shares, blended.loads, level, model, load, ntight, tightest);
	shares->level = level_contract(&blended, same, level->n);
	host_free(blended.loads);
	host_free(same);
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
	double most; /* of the parts that it has, as is `least` */
	double least;
} Need;

static void
give_part(Shares *shares, Need *needs, int part, int component)
{
	shares->component_of_part[part] = component;
	needs[component].most += (double) shares->most[part] + 1e-9;
	needs[component].least += (double) shares->least[part];
}

static Weight
urgency_of(const Need *need)
{
	return (Weight) real_sort_key((need->load + 1e-9) / (need->most + 1e-30));
}

static int *
largest_first(const Shares *shares, int nparts)
{
	Keyed *keyed = NEW_ARRAY(Keyed, nparts);
	int *order = NEW_ARRAY(int, nparts);

	for (int part = 0; part < nparts; part++)
		keyed[part] = (Keyed){~real_sort_key((double) shares->most[part]), part};
	sort_keyed(keyed, nparts);
	for (int i = 0; i < nparts; i++)
		order[i] = keyed[i].item;
	host_free(keyed);
	return order;
}

static void
deal_parts(Shares *shares, const Level *level, int ncomponents, double slack)
{
	Need *needs = NEW_ZEROED(Need, ncomponents);
	int *order = largest_first(shares, shares->nparts);
	GainQueue queue = {0};

	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		needs[shares->component[v]].load += (double) shares->level->loads[v];
		if (level_is_pinned(level, v) && shares->component_of_part[level->pinned[v]] < 0)
			give_part(shares, needs, level->pinned[v], shares->component[v]);
	}
	for (int component = 0; component < ncomponents; component++)
		gain_queue_push(&queue, component, urgency_of(&needs[component]));
	for (int i = 0; i < shares->nparts && queue.count > 0; i++)
	{
		int part = order[i];
		const Need *need = &needs[queue.entries[0].vertex];

		if (shares->component_of_part[part] >= 0 || need->most >= slack * (need->load + 1e-9))
			continue;
		while (queue.count > 1 && need->most > 0 &&
		       need->least + (double) shares->least[part] > need->load)
		{
			gain_queue_pop(&queue, level->effort);
			need = &needs[queue.entries[0].vertex];
		}

		int component = gain_queue_pop(&queue, level->effort).vertex;

		give_part(shares, needs, part, component);
		gain_queue_push(&queue, component, urgency_of(&needs[component]));
	}
	host_free(needs);
	host_free(order);
	host_free(queue.entries);
}

Shares
shares_create(const Level *level, const Model *model, int nparts, double slack)
{
	Shares shares = {
		NULL,   NEW_ZEROED(Wide, nparts), NEW_ZEROED(Wide, nparts), NEW_ARRAY(int, nparts),
		nparts, filled_array(nparts, -1)};
	Keyed *keyed = NEW_ARRAY(Keyed, nparts);

	blend_loads(&shares, level, model);
	deal_parts(&shares, level, find_components(&shares, level), slack);
	shares.nparts = 0;
	for (int part = 0; part < nparts; part++)
		if (shares.component_of_part[part] >= 0)
			keyed[shares.nparts++] = (Keyed){shares.component_of_part[part], part};
	sort_keyed(keyed, shares.nparts);
	for (int i = 0; i < shares.nparts; i++)
		shares.parts[i] = keyed[i].item;
	host_free(keyed);
	return shares;
}

void
shares_destroy(Shares *shares)
{
	host_free(shares->most);
	host_free(shares->least);
	host_free(shares->parts);
	host_free(shares->component_of_part);
	host_free(shares->component);
}

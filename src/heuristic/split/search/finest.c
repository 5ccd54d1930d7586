/* Scales the weights and move costs together, and merges the bundles. */
#include "heuristic/split/search/finest.h"

#include "heuristic/multilevel/contraction.h"
#include "heuristic/split/search/blend.h"

static Level *
bundled(const SplitRequest *request, Level *level, int *vertex_of)
{
	int *label = identity_array(level->n);
	int count = 0;

	if (request->pinned != NULL)
		level->pinned = NEW_ARRAY(int, level->n);
	for (int v = 0; v < level->n; v++)
	{
		host_tick_at(v);
		label[v] = request->bundle != NULL ? request->bundle[request->by_id[v]] : v;
		count = GREATER(count, label[v] + 1);
		vertex_of[request->by_id[v]] = label[v];
		if (request->pinned != NULL)
			level->pinned[v] = request->pinned[request->by_id[v]];
	}

	Level *merged = count < level->n ? level_contract(level, label, count) : level;

	if (merged != level)
		level_destroy(level);
	host_free(label);
	return merged;
}

static PairTable *
tables_of(const SplitRequest *request, const Model *model)
{
	PairTable *tables = NEW_ARRAY(PairTable, model->ntables);

	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		if (has_table(meter) || (meter->quantity->points != NULL && !is_constant(meter->measure)))
			tables[meter->source] = pair_table_create(
				has_table(meter) ? meter->quantity->pairs : &meter->quantity->points->moments,
				meter->units, request->by_id, request->rules->nelements, request->nnamed);
	return tables;
}

/* The level has the goals' own scales, and no edges unless they count. */
static Level *
level_for_goals(LevelInput input, const Blend *blend)
{
	Weighted no_edges = {{input.edges->nvertices}};
	EdgeStream nothing = stream_of(&no_edges);
	Level *metered = NULL;

	input.scale = &blend->metered;
	if (blend->metered.rate > 0)
		metered = metered_graph(&input);
	input.edges = blend->edges.rate > 0 ? input.edges : &nothing;
	input.scale = &blend->edges;
	input.blend = blend->metrics;
	input.move_scale = &blend->moves;

	Level *level = first_level(&input);

	level->metered = metered;
	return level;
}

Finest
finest_create(const MigrationCost *migration, Model *model, int cap, Effort *effort)
{
	const SplitRequest *request = migration->request;
	bool has_goals = request->ngoals > 0;
	DecimalList move_costs = request->start != NULL ? migration_costs(migration) : (DecimalList){0};
	WeightScale scale =
		has_goals ? (WeightScale){0} : weight_scale_create(request->edges, &move_costs, cap);
	LevelInput input = {request->edges, &scale,         request->by_id,  &model->rules,
	                    effort,         false,          request->metric, request->start,
	                    &move_costs,    model->links,   model->nlinks,   true,
	                    request->room,  request->nnamed};
	Finest finest = {NULL, NEW_ARRAY(int, model->rules.nelements), scale.exact || has_goals,
	                 first_level_is_exact(&input) &&
	                     (request->start == NULL || request->move_costs != NULL)};
	PairTable *tables = tables_of(request, model);
	Blend blend = model->nmeters > 0 ? blend_create(migration, model, tables) : (Blend){0};
	Level *level = has_goals ? level_for_goals(input, &blend) : first_level(&input);

	level->tables = tables;
	level->ntables = model->ntables;
	finest.level = bundled(request, level, finest.vertex_of);
	blend_add_prices(&blend, model, finest.level);
	weight_scale_destroy(&scale);
	decimal_list_free(&move_costs);
	host_free(blend.prices);
	return finest;
}

void
finest_destroy(Finest *finest)
{
	level_destroy(finest->level);
	host_free(finest->vertex_of);
}

int *
finest_parts(const Finest *finest, const SplitRequest *request, const Plan *plan)
{
	int *part = NEW_ARRAY(int, request->rules->nelements);

	for (int element = 0; element < request->rules->nelements; element++)
	{
		host_tick_at(element);
		part[element] = plan->part != NULL ? plan->part[finest->vertex_of[element]] : plan->nparts;
		part[element] = part[element] < plan->nparts ? part[element] : NO_PART;
	}
	return part;
}

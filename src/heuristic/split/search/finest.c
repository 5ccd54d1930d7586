/* Scales the weights and move costs together, and merges the bundles. */
#include "heuristic/split/search/finest.h"

#include "heuristic/multilevel/contraction.h"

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

Finest
finest_create(const MigrationCost *migration, const Model *model, int cap, Effort *effort)
{
	const SplitRequest *request = migration->request;
	DecimalList move_costs = request->start != NULL ? migration_costs(migration) : (DecimalList){0};
	WeightScale scale = weight_scale_create(request->edges, &move_costs, cap);
	LevelInput input = {request->edges, &scale,       request->by_id,  &model->rules,
	                    effort,         false,        request->metric, request->start,
	                    &move_costs,    model->links, model->nlinks,   true,
	                    request->room};
	Finest finest = {NULL, NEW_ARRAY(int, model->rules.nelements), scale.exact,
	                 first_level_is_exact(&input) &&
	                     (request->start == NULL || request->move_costs != NULL)};

	finest.level = bundled(request, first_level(&input), finest.vertex_of);
	weight_scale_destroy(&scale);
	decimal_list_free(&move_costs);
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
		part[element] = plan->part[finest->vertex_of[element]];
		part[element] = part[element] < plan->nparts ? part[element] : NO_PART;
	}
	return part;
}

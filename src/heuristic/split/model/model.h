/* What a search for a split is to solve, in flat arrays that never change. */
#ifndef SSFM_MODEL_H
#define SSFM_MODEL_H

#include "base/container/random.h"
#include "heuristic/split/model/meter.h"
#include "heuristic/split/model/request.h"
#include "heuristic/split/model/shortlist.h"
#include "heuristic/split/model/tuning.h"

typedef struct Model
{
	Rules rules;       /* the request's, and the loads and tallies of its part constraints */
	int nparts;        /* at most */
	int nnamed;        /* the first so many keep their labels, even where parts may be empty */
	bool are_alike;    /* nothing tells one part from another */
	bool may_be_empty; /* a part that is empty does not exist, and so has no limits */

	/* A part's loads are those of the rules, and then one for each tally. */
	int nloads;
	int nrows;   /* of limits: one for each part, or one for all */
	Wide *least; /* row by row, as is `most` */
	Wide *most;
	double *scale; /* by load: one over what a mean element has, with signs ignored */
	double *step;  /* by load: what the first bit past a limit counts extra, in mean elements */
	const Network **links; /* the graphs that each part must be connected in */
	int nlinks;
	int least_parts;
	bool has_lower_limits;
	bool bars_crowding; /* a crowded value is ejected, and what does not fit must force its way */
	bool is_rounded;    /* so its limits may refuse a split that is feasible */

	bool has_groups;

	Meter *meters; /* for the constraints that are not plain, and then for the measures */
	int nmeters;
	int ntables;
	double grains[MAX_GOALS]; /* by goal: about what one move costs in it */

	/* Only a copy has these; see aim.h. */
	double grain;    /* that of the goal in hand */
	bool *is_closed; /* by part of the best plan, or NULL: no vertex may be there */
	bool is_narrowed;
	bool has_set_count;          /* it was open, so plans come with other numbers of parts */
	const int *group_of_element; /* or NULL: each may enter only the parts of its group */
	const int *group_of_part;
	const Shortlist *shortlist; /* or NULL */

	/* As in the request. */
	const int *start;
	const int *pinned;
	const Rules *moving;
	const Goal *goals;
	int seed;
	const char *without;
} Model;

/* Where the units of a part constraint are rounded, it is made stricter. */
extern Model model_create(const SplitRequest *request);
extern void model_destroy(Model *model, const SplitRequest *request);

/* From the ranges. */
extern void model_set_steps(Model *model);

/* What each of so many parts has to spare of one of the rules' loads, at the nearer end. */
extern double model_room(const Model *model, int load, int nparts);

/* No split into parts that are alike has more, by the lower limits. */
extern int model_most_parts(const Model *model);

/* Any feasible sets, and any number of them up to `nparts`, are then a feasible split. */
static inline bool
model_is_packing(const Model *model)
{
	return model->may_be_empty && model->nnamed == 0 && !model->has_lower_limits &&
	       model->nlinks == 0;
}

/* Moves alone do not meet lower limits on connected parts. */
static inline bool
model_is_tight(const Model *model)
{
	return model->nlinks > 0 && model->has_lower_limits;
}

/* Other than loads, so that no total tells how many parts they need. */
static inline bool
model_has_terms(const Model *model)
{
	return model->rules.rest != NULL || model->rules.ntallies > 0;
}

/* Where the part's limits begin. */
static inline size_t
model_row(const Model *model, int part)
{
	return (size_t) (model->nrows > 1 ? part : 0) * model->nloads;
}

static inline Wide
model_most(const Model *model, int part, int load)
{
	return model->most[model_row(model, part) + load];
}

/* For a load that is not signed. */
static inline Wide
model_least(const Model *model, int part, int load)
{
	return GREATER(model->least[model_row(model, part) + load], 0);
}

static inline bool
model_is_signed(const Model *model, int load)
{
	return load < model->rules.nloads && model->rules.limits[load] == WIDE_LIMIT;
}

/* Its loads together, in mean elements. */
static inline double
model_bulk(const Model *model, const Level *level, int vertex)
{
	double bulk = 0;

	for (int load = 0; load < level->nloads; load++)
		if (load > 0 || model->rules.limits[0] < model->rules.nelements || level->nloads == 1)
			bulk += wide_as_real(wide_abs(level_loads(level, vertex)[load])) * model->scale[load];
	return bulk;
}

/* Judged by one of the vertex's elements, so only "false" is final. */
static inline bool
model_lets_in(const Model *model, const Level *level, int vertex, int part)
{
	if (model->group_of_element != NULL &&
	    model->group_of_element[level->elements.items[level->elements.first[vertex]]] !=
	        model->group_of_part[part])
		return false;
	for (int i = 0; i < model->rules.neligibility; i++)
		if (!is_eligible(model->rules.eligibility[i],
		                 level->elements.items[level->elements.first[vertex]], part))
			return false;
	return true;
}

static inline bool
model_closes(const Model *model, int part)
{
	return model->is_closed != NULL && part < model->nnamed && model->is_closed[part];
}

/* Whether a meter adds to the cost. */
static inline bool
model_has_charges(const Model *model)
{
	for (int i = 0; i < model->nmeters; i++)
		if (model->meters[i].weight != 0)
			return true;
	return false;
}

/* Of a limit that is so many mean elements away. The first bit counts more, so few stay broken. */
static inline double
violation_in_elements(double elements, double step)
{
	return elements + LESSER(elements * 64, step);
}

/* The steps of so many passes. A small level gets more, but has only so many states. */
static inline int64_t
credit_for(const Level *level, int passes)
{
	int64_t size = level_size(level);

	return passes * (size + LESSER(LESSER(size, SMALL_LEVEL) * size / SAMPLE_SIZE, SMALL_LEVEL));
}

static inline bool
model_uses(const Model *model, const char *mechanism)
{
	return model->without == NULL || strstr(model->without, mechanism) == NULL;
}

#endif

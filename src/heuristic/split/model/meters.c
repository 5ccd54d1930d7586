/* A move changes two holders at most, so its price takes the same time for any number of parts. */
#include "heuristic/split/model/meters.h"

#include "heuristic/split/model/changes.h"

/* Where empty parts do not exist there are no groups, so a holder is a part. */
static inline bool
would_exist(const Meters *meters, const Dial *dial, int holder, int more)
{
	return !meters->model->may_be_empty || dial->meter->quantity->kind == QUANTITY_CROSSING ||
	       meters->bins[holder].size + more > 0;
}

static inline double
violation_at(const Meter *meter, int holder, Wide reading)
{
	int row = meter->nrows > 1 ? holder : 0;
	Wide outside = GREATER(reading - meter->most[row], meter->least[row] - reading);

	return outside > 0 ? violation_in_elements(wide_as_real(outside) * meter->scale, METER_STEP)
	                   : 0;
}

static inline double
share_at(const Dial *dial, int holder, Wide reading)
{
	const Meter *meter = dial->meter;
	const MeasureOps *ops = meter->measure->ops;
	double amount = wide_as_real(reading) * meter->unit;

	if (dial->blur == 0)
		return ops->share(meter, holder, amount);
	return (ops->share(meter, holder, amount - dial->blur) +
	        ops->share(meter, holder, amount + dial->blur)) /
	       2;
}

static inline double
charge_for(const Meter *meter, double total)
{
	double value = total + meter->pivot.base;

	if (is_softly_limited(meter->measure))
		value = GREATER(value - meter->limit.most, 0) + GREATER(meter->limit.least - value, 0);
	return meter->weight * value;
}

static void
note_holder(Meters *meters, Dial *dial, int holder)
{
	const Meter *meter = dial->meter;

	if (holder >= dial->nholders)
		return;

	bool exists = would_exist(meters, dial, holder, 0);

	if (meter->nrows > 0)
		penalties_note(meters->penalties, dial->first_limit + holder,
		               exists ? violation_at(meter, holder, dial->readings[holder]) : 0);
	if (meter->weight == 0)
		return;

	double share = exists ? share_at(dial, holder, dial->readings[holder]) : 0;

	dial->total += share - dial->shares[holder];
	dial->shares[holder] = share;
}

static void
note_charge(Meters *meters)
{
	meters->charge = 0;
	for (const Dial *dial = meters->dials; dial < meters->dials + meters->count; dial++)
		meters->charge += dial->meter->weight != 0 ? charge_for(dial->meter, dial->total) : 0;
}

Meters *
meters_create(const Model *model, const Bins *bins, Penalties *penalties, int first_limit)
{
	Meters meters = {model,      bins->level,   bins->count, bins->of,
	                 bins->bins, bins->tallies, penalties,   .first_limit = first_limit,
	                 first_limit};

	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
	{
		if (meter->nrows == 0 && meter->weight == 0)
			continue;

		int count = count_holders(meter->quantity, bins->count);

		meters.dials = host_resize(meters.dials, meters.count + 1, sizeof(Dial));
		meters.dials[meters.count++] =
			(Dial){meter, count, meters.end_of_limits, NEW_ZEROED(Wide, (size_t) count + 2),
		           NEW_ZEROED(double, count)};
		meters.end_of_limits += meter->nrows > 0 ? count : 0;
		if (meter->quantity->points != NULL)
			meters.dials[meters.count - 1].moments =
				NEW_ZEROED(Wide, ((size_t) count + 1) * meter->quantity->points->moments.nclasses);
		if (is_of_edges(meter->quantity))
			start_edges(&meters, &meters.dials[meters.count - 1]);
	}
	return meters.count > 0 ? host_copy(&meters, 1, sizeof(meters)) : NULL;
}

void
meters_destroy(Meters *meters)
{
	for (Dial *dial = meters->dials; dial < meters->dials + meters->count; dial++)
	{
		host_free(dial->readings);
		host_free(dial->shares);
		host_free(dial->moments);
		host_free(dial->pins.slots);
	}
	host_free(meters->dials);
	host_free(meters);
}

/* A change is read off the state before the move. */
static void
follow(Meters *meters, Bins *bins, int vertex, int to)
{
	int from = meters->part[vertex];

	level_spend(meters->level, 2 * (int64_t) meters->count);
	for (Dial *dial = meters->dials; dial < meters->dials + meters->count; dial++)
	{
		Change change = change_of(meters, dial, vertex, from, to);

		for (int i = 0; i < 2; i++)
			dial->readings[change.holders[i]] += change.amounts[i];
		if (dial->moments != NULL)
			follow_moments(meters, dial, vertex, change.holders);
		if (dial->pins.slots != NULL)
			follow_pins(meters, dial, vertex, dial_holder(meters, dial, from),
			            dial_holder(meters, dial, to));
	}
	bins_move(bins, vertex, to);
}

void
meters_fill(Meters *meters, Bins *bins, const int *part)
{
	for (int v = 0; v < meters->level->n; v++)
		follow(meters, bins, v, part[v]);
	for (Dial *dial = meters->dials; dial < meters->dials + meters->count; dial++)
	{
		if (is_of_edges(dial->meter->quantity) && meters->level->metered->stored != NULL)
			read_stored_arcs(meters, dial);
		level_spend(meters->level, dial->nholders);
		for (int holder = 0; holder < dial->nholders; holder++)
			note_holder(meters, dial, holder);
	}
	note_charge(meters);
}

void
meters_blur(Meters *meters, double nelements)
{
	for (Dial *dial = meters->dials; dial < meters->dials + meters->count; dial++)
	{
		const Meter *meter = dial->meter;

		dial->blur =
			meter->quantity->kind == QUANTITY_TOTAL ? nelements * meter->unit / meter->scale : 0;
		level_spend(meters->level, dial->nholders);
		for (int holder = 0; holder < dial->nholders; holder++)
			note_holder(meters, dial, holder);
	}
	note_charge(meters);
}

void
meters_move(Meters *meters, Bins *bins, int vertex, int to)
{
	int from = meters->part[vertex];

	follow(meters, bins, vertex, to);
	for (Dial *dial = meters->dials; dial < meters->dials + meters->count; dial++)
		if (dial->meter->quantity->kind == QUANTITY_CROSSING)
			note_holder(meters, dial, 0);
		else
		{
			note_holder(meters, dial, dial_holder(meters, dial, from));
			note_holder(meters, dial, dial_holder(meters, dial, to));
		}
	note_charge(meters);
}

/* The holder gains the amount, and `more` vertices. Returns what its share gains. */
static inline double
foresee_holder(const Meters *meters, const Dial *dial, int holder, Wide amount, int more,
               Delta *delta)
{
	const Meter *meter = dial->meter;

	if (holder >= dial->nholders)
		return 0;

	Wide reading = dial->readings[holder] + amount;
	bool exists = would_exist(meters, dial, holder, more);
	int limit = dial->first_limit + holder;

	if (meter->nrows > 0)
		delta->penalty += meters->penalties->prices[limit] *
		                  ((exists ? violation_at(meter, holder, reading) : 0) -
		                   meters->penalties->violations[limit]);
	if (meter->weight == 0)
		return 0;
	return (exists ? share_at(dial, holder, reading) : 0) - dial->shares[holder];
}

void
meters_foresee(const Meters *meters, int vertex, int to, int partner, Delta *delta)
{
	int from = meters->part[vertex];

	level_spend(meters->level, meters->count);
	for (const Dial *dial = meters->dials; dial < meters->dials + meters->count; dial++)
	{
		Change change = change_of(meters, dial, vertex, from, to);
		int more = partner == NO_VERTEX;
		double gain;

		if (partner != NO_VERTEX)
		{
			Change back = change_of(meters, dial, partner, to, from);

			change.amounts[0] += back.amounts[1];
			change.amounts[1] += back.amounts[0];
		}
		if (change.holders[0] == change.holders[1])
			gain = foresee_holder(meters, dial, change.holders[0],
			                      change.amounts[0] + change.amounts[1], 0, delta);
		else
			gain =
				foresee_holder(meters, dial, change.holders[0], change.amounts[0], -more, delta) +
				foresee_holder(meters, dial, change.holders[1], change.amounts[1], more, delta);
		if (gain != 0)
			delta->charge += is_softly_limited(dial->meter->measure)
			                     ? charge_for(dial->meter, dial->total + gain) -
			                           charge_for(dial->meter, dial->total)
			                     : dial->meter->weight * gain;
	}
}

double
meters_penalty_at(const Meters *meters, int part, int joining, int leaving)
{
	Delta delta = {0};

	for (const Dial *dial = meters->dials; dial < meters->dials + meters->count; dial++)
	{
		Wide amount = 0;

		if (dial->meter->nrows == 0)
			continue;
		if (joining != NO_VERTEX)
		{
			Change change = change_of(meters, dial, joining, meters->part[joining], part);

			amount = change.amounts[1] +
			         (change.holders[0] == change.holders[1] ? change.amounts[0] : 0);
		}
		if (leaving != NO_VERTEX)
			amount += change_of(meters, dial, leaving, part, meters->nparts).amounts[0];
		foresee_holder(meters, dial, dial_holder(meters, dial, part), amount,
		               (joining != NO_VERTEX) - (leaving != NO_VERTEX), &delta);
	}
	return delta.penalty;
}

bool
meters_are_broken(const Meters *meters, int part)
{
	for (const Dial *dial = meters->dials; dial < meters->dials + meters->count; dial++)
		if (dial->meter->nrows > 0 &&
		    meters->penalties->violations[dial->first_limit + dial_holder(meters, dial, part)] > 0)
			return true;
	return false;
}

int
meters_draw_part(const Meters *meters, int limit, uint64_t *seed)
{
	const Dial *dial = meters->dials;

	while (dial->meter->nrows == 0 || limit >= dial->first_limit + dial->nholders)
		dial++;

	const Grouping *groups = &dial->meter->quantity->groups;
	int holder = limit - dial->first_limit;

	if (groups->of == NULL)
		return holder;

	const int *first = &groups->parts.first[holder];

	return groups->parts.items[first[0] + random_below(seed, first[1] - first[0])];
}

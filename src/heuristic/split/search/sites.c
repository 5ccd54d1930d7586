/*
 * Teitz and Bart's interchange, with Whitaker's evaluation, on a sample of the vertices. Each takes
 * its cheapest open part. Of the limits it knows only that the open parts must hold the totals.
 */
#include "heuristic/split/search/sites.h"

#include <math.h>

#include "base/container/labels.h"
#include "base/container/random.h"
#include "base/number/rounding.h"
#include "heuristic/split/goal/cover.h"
#include "heuristic/split/goal/measures.h"
#include "heuristic/split/search/bounds.h"

#define LEAST_CLIENTS 2000
#define CLIENTS_A_SITE 10

/* A vertex of the sample, with its two cheapest open parts. */
typedef struct Client
{
	int vertex;
	int parts[2];
	double costs[2];
} Client;

typedef struct Siting
{
	const Level *level;
	const Meter *counter; /* the parts_used() */
	double rate;          /* of its value, in the clients' units; 0 if its goal is earlier */
	double allowed;       /* for its value, if so */
	double *weights;      /* by table */
	Cover cover;
	double *room; /* by load: the open parts' shares */
	double price; /* of those */
	bool *is_closed;
	const bool *must_stay;
	Client *clients;
	int nclients;
	double *losses; /* by part: what its clients lose if it closes */
} Siting;

static double
cost_at(const Siting *self, int vertex, int part)
{
	double cost = 0;

	for (int i = 0; i < self->level->ntables; i++)
		cost +=
			self->weights[i] * wide_as_real(pair_table_at(&self->level->tables[i], vertex, part));
	return cost;
}

static void
offer_site(const Siting *self, Client *client, int part)
{
	double cost = cost_at(self, client->vertex, part);

	if (cost < client->costs[0])
		*client = (Client){client->vertex, {part, client->parts[0]}, {cost, client->costs[0]}};
	else if (cost < client->costs[1])
		*client = (Client){client->vertex, {client->parts[0], part}, {client->costs[0], cost}};
}

static void
choose_again(const Siting *self, Client *client)
{
	*client = (Client){client->vertex, {NO_PART, NO_PART}, {INFINITY, INFINITY}};
	level_spend(self->level, self->cover.nholders);
	for (int part = 0; part < self->cover.nholders; part++)
		if (!self->is_closed[part])
			offer_site(self, client, part);
}

static void
flip_site(Siting *self, int part)
{
	int sign = self->is_closed[part] ? 1 : -1;

	self->is_closed[part] = sign < 0;
	self->price += sign * self->cover.prices[part];
	for (int load = 0; load < self->cover.nloads; load++)
		self->room[load] += sign * self->cover.shares[(size_t) part * self->cover.nloads + load];
	level_spend(self->level, self->nclients);
	for (Client *client = self->clients; client < self->clients + self->nclients; client++)
		if (sign > 0)
			offer_site(self, client, part);
		else if (client->parts[0] == part || client->parts[1] == part)
			choose_again(self, client);
}

static double
value_at(const Meter *counter, double price)
{
	return is_softly_limited(counter->measure)
	           ? fmax(price - counter->limit.most, 0) + fmax(counter->limit.least - price, 0)
	           : price;
}

/* What it adds to the cost to open one part and close another. Either may be NO_PART. */
static double
charge_of(const Siting *self, int opened, int closed)
{
	const Cover *cover = &self->cover;
	double value =
		value_at(self->counter, self->price + (opened != NO_PART ? cover->prices[opened] : 0) -
	                                (closed != NO_PART ? cover->prices[closed] : 0));

	for (int load = 0; closed != NO_PART && load < cover->nloads; load++)
		if (self->room[load] - cover->shares[(size_t) closed * cover->nloads + load] +
		        (opened != NO_PART ? cover->shares[(size_t) opened * cover->nloads + load] : 0) <
		    1 - TIE_TOLERANCE)
			return INFINITY;
	if (value > self->allowed)
		return INFINITY;
	return self->rate * (value - value_at(self->counter, self->price));
}

/*
 * Makes the best change that opens this part, or else that opens none. Returns whether one gains.
 */
static bool
try_site(Siting *self, int opened)
{
	int nparts = self->cover.nholders;
	double saving = 0;
	double total = 0;

	memset(self->losses, 0, nparts * sizeof(double));
	level_spend(self->level, self->nclients + (int64_t) nparts * self->cover.nloads);
	for (const Client *client = self->clients; client < self->clients + self->nclients; client++)
	{
		double cost = opened != NO_PART ? cost_at(self, client->vertex, opened) : INFINITY;

		total += fabs(client->costs[0]);
		saving += fmax(client->costs[0] - cost, 0);
		self->losses[client->parts[0]] += fmax(fmin(cost, client->costs[1]) - client->costs[0], 0);
	}

	double least = charge_of(self, opened, NO_PART);
	int closed = NO_PART;

	for (int part = 0; part < nparts; part++)
		if (!self->is_closed[part] && !self->must_stay[part] &&
		    self->losses[part] + charge_of(self, opened, part) < least)
		{
			least = self->losses[part] + charge_of(self, opened, part);
			closed = part;
		}
	if (!(least - saving < -total * TIE_TOLERANCE))
		return false;
	if (opened != NO_PART)
		flip_site(self, opened);
	if (closed != NO_PART)
		flip_site(self, closed);
	return true;
}

static const Meter *
find_counter(const Model *model, int goal)
{
	for (const Meter *meter = model->meters; meter < model->meters + model->nmeters; meter++)
		if (meter->worth > 0 && meter->goal <= goal && meter->measure->ops == &parts_used_measure &&
		    meter->quantity->groups.of == NULL)
			return meter;
	return NULL;
}

static void
draw_clients(Siting *self, uint64_t *seed)
{
	int *order = identity_array(self->level->n);

	random_shuffle(seed, order, self->level->n);
	self->clients = NEW_ARRAY(Client, self->nclients);
	for (int i = 0; i < self->nclients; i++)
		self->clients[i] = (Client){order[i], {NO_PART, NO_PART}, {INFINITY, INFINITY}};
	host_free(order);
}

bool *
choose_sites(const Model *model, const Level *level, const Intent *intent)
{
	const Meter *counter = find_counter(model, intent->goal);

	if (counter == NULL)
		return NULL;

	int nparts = model->nparts;
	int exponent;
	int64_t deadline = level->effort->spent + TIGHT_UNIT_WORK;
	Siting self = {level,
	               counter,
	               .allowed = INFINITY,
	               .weights = weights_of_pairs(model, intent->goal, &exponent),
	               .cover = cover_create(counter, model, nparts),
	               .is_closed = NEW_ARRAY(bool, nparts),
	               .must_stay = holders_that_must_stay(model, counter, nparts),
	               .nclients =
	                   (int) LESSER(level->n, LEAST_CLIENTS + (int64_t) CLIENTS_A_SITE * nparts),
	               .losses = NEW_ARRAY(double, nparts)};

	self.room = NEW_ZEROED(double, self.cover.nloads);
	memset(self.is_closed, true, nparts * sizeof(bool));
	draw_clients(&self, intent->seed);
	for (int part = 0; part < nparts; part++)
		if (intent->best->sizes[counter - model->meters][part] > 0)
			flip_site(&self, part);
	if (counter->goal < intent->goal)
		self.allowed = value_at(counter, self.price) + fabs(self.price) * TIE_TOLERANCE;
	else
		self.rate = decimal_to_real(counter->measure->factor) /
		            decimal_to_real((Decimal){1, exponent}) * self.nclients / level->n;

	/* After each part comes a turn for closing alone. */
	for (int part = 0, nidle = 0;
	     nidle < nparts && level->effort->spent < deadline && !host_counters.is_late;
	     part = (part + 1) % nparts)
	{
		bool has_opened = self.is_closed[part] && try_site(&self, part);

		nidle = try_site(&self, NO_PART) || has_opened ? 0 : nidle + 1;
	}
	cover_destroy(&self.cover);
	host_free(self.weights);
	host_free(self.room);
	host_free((void *) self.must_stay);
	host_free(self.clients);
	host_free(self.losses);
	return self.is_closed;
}

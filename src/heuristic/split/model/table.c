/* Turns the rules and constraints into a row of limits for each part. */
#include "heuristic/split/model/table.h"

#include "base/container/random.h"
#include "heuristic/split/model/tuning.h"

/* Parts are told apart by which of so many vertices may enter them. */
#define SAMPLED_ELEMENTS 512

static Decimal
absolute(Decimal decimal)
{
	return decimal.mantissa < 0 ? decimal_negated(decimal) : decimal;
}

/*
 * Rounds down. Where all amounts are at least 0, one that meets the bound alone need be no larger.
 */
static Wide *
rounded_units(const DecimalList *amounts, const PartConstraint *constraint, Tally *tally)
{
	Decimal largest = {0};
	bool is_signed = false;
	Wide *units = NEW_ARRAY(Wide, amounts->count);

	for (size_t i = 0; i < amounts->count; i++)
	{
		Decimal amount = decimal_list_get(amounts, i);

		host_tick(4);
		is_signed |= amount.mantissa < 0;
		amount = absolute(amount);
		largest = decimals_compare(&amount, &largest) > 0 ? amount : largest;
	}

	const Decimal *bound =
		is_signed ? NULL : bound_at(&constraint->least, constraint->least.nparts);

	if (bound != NULL && bound->mantissa > 0 && decimals_compare(bound, &largest) < 0)
		largest = *bound;
	tally->exponent = decimal_magnitude(&largest) + 11 - WIDE_DIGITS;
	for (size_t i = 0; i < amounts->count; i++)
	{
		Decimal amount = decimal_list_get(amounts, i);

		host_tick(8);
		tally->error += !decimal_to_units(&amount, tally->exponent, &units[i]);
		units[i] = LESSER(units[i], powers_of_ten[WIDE_DIGITS - 10]);
		units[i] += bound != NULL && units[i] == 0 && amount.mantissa > 0 && bound->mantissa == 0;
	}
	return units;
}

/* Both ends of a range share one load. */
static int
load_with(Rules *rules, Wide *units)
{
	bool is_signed = false;

	for (int load = 1; load < rules->nloads; load++)
	{
		host_tick(rules->nelements);
		if (memcmp(units, rules->loads[load].amounts, rules->nelements * sizeof(Wide)) != 0)
			continue;
		host_free(units);
		return load;
	}
	for (int element = 0; element < rules->nelements; element++)
		is_signed |= units[element] < 0;

	int load = rules_add_load(rules, (Knapsack){units, WIDE_LIMIT});

	if (is_signed)
		rules->limits[load] = WIDE_LIMIT;
	return load;
}

Tally *
tally_constraints(const SplitRequest *request)
{
	Tally *tallies = NEW_ZEROED(Tally, request->nconstraints);

	request->rules->needs_elements |= request->moving != NULL;
	for (int i = 0; i < request->nconstraints; i++)
	{
		const PartConstraint *constraint = &request->constraints[i];

		request->rules->needs_elements |= constraint->kind == PART_DISTINCT;
		if (constraint->kind != PART_TOTAL || constraint->amounts->count == 0)
			continue;
		tallies[i].exponent = decimal_list_exponent(constraint->amounts);

		Wide *units = decimal_list_units(constraint->amounts, tallies[i].exponent);

		tallies[i].is_rounded = units == NULL;
		if (units == NULL)
			units = rounded_units(constraint->amounts, constraint, &tallies[i]);
		tallies[i].load = load_with(request->rules, units);
	}
	return tallies;
}

static void
measure_loads(PartTable *table)
{
	const Rules *rules = table->rules;

	for (int load = 0; load < rules->nloads; load++)
	{
		Wide total = rules->totals[load];

		table->is_signed[load] = rules->limits[load] == WIDE_LIMIT;
		for (int element = 0; table->is_signed[load] && element < rules->nelements; element++)
			total -= 2 * LESSER(rules_amount(rules, load, element), 0);
		table->scale[load] = table->count / (double) GREATER(total, 1);
	}
}

/* A hereditary limit under 0 allows only the empty part. */
PartTable
part_table_plain(const Rules *rules, int count)
{
	PartTable table = {rules,
	                   count,
	                   NEW_ARRAY(Wide, (size_t) count * rules->nloads),
	                   .is_signed = NEW_ARRAY(bool, rules->nloads),
	                   .scale = NEW_ARRAY(double, rules->nloads),
	                   .kind = NEW_ZEROED(uint64_t, count)};

	for (int part = 0; part < count; part++)
	{
		Wide *row = table.upper + (size_t) part * rules->nloads;

		host_tick(rules->nloads);
		for (int load = 0; load < rules->nloads; load++)
		{
			Wide limit = rules_limit(rules, load, part);

			row[load] = GREATER(limit, 0);
			row[0] = limit < 0 ? 0 : row[0];
		}
	}
	measure_loads(&table);
	return table;
}

static void
narrow_range(PartTable *table, int part, int load, Wide least, Wide most)
{
	size_t size = (size_t) table->count * table->rules->nloads;
	size_t at = (size_t) part * table->rules->nloads + load;

	if (table->width == NULL)
	{
		table->width = NEW_ARRAY(Wide, size);
		for (size_t i = 0; i < size; i++)
			table->width[i] = UNBOUNDED;
	}

	Wide lower = GREATER(table->upper[at] - table->width[at], least);

	table->upper[at] = LESSER(table->upper[at], most);
	table->width[at] = table->upper[at] - lower;
}

static void
add_constraint(PartTable *table, const PartConstraint *constraint, Tally tally, int distinct_count)
{
	for (int part = 0; part < table->count; part++)
	{
		Wide least = constraint->least.values != NULL
		                 ? bound_least(&constraint->least, part, tally.exponent)
		                 : -WIDE_LIMIT;
		Wide most = constraint->most.values != NULL
		                ? bound_most(&constraint->most, part, tally.exponent) - tally.error
		                : WIDE_LIMIT;

		host_tick(8);
		if (constraint->kind == PART_TOTAL)
			narrow_range(table, part, tally.load, least, most);
		else
			table->least_distinct[(size_t) part * table->ndistinct_counts + distinct_count] =
				most < 0 ? constraint->ncodes + 1
						 : (int) GREATER(LESSER(least, constraint->ncodes + 1), 0);
	}
}

static uint64_t
mixed_with(uint64_t hash, Wide number)
{
	return random_mix(hash + (uint64_t) number + 3 * (uint64_t) (number >> 64) + 1);
}

static uint64_t
kind_of(const PartTable *table, int part, const int *by_id)
{
	const Rules *rules = table->rules;
	int nsamples = LESSER(rules->nelements, SAMPLED_ELEMENTS);
	uint64_t hash = 0;

	for (int load = 0; load < rules->nloads; load++)
		hash = mixed_with(mixed_with(hash, part_upper(table, part, load)),
		                  part_lower(table, part, load));
	for (int i = 0; rules->rest != NULL && i < rules->rest->nterms; i++)
	{
		const Term *term = rules->rest->terms[i];

		host_tick(nsamples);
		if (!is_eligibility_term(term) && term->limit_by_part != NULL)
			hash = mixed_with(hash, term->limit_by_part[part]);
		for (int64_t at = 0; is_eligibility_term(term) && at < nsamples; at++)
			hash =
				mixed_with(hash, is_eligible(term, by_id[at * rules->nelements / nsamples], part));
	}
	return hash;
}

static bool
are_alike(const SplitRequest *request)
{
	const Rules *rules = request->rules;
	bool alike = request->start == NULL && request->pinned == NULL;

	for (int load = 0; load < rules->nloads; load++)
		alike &= rules->loads[load].limit_by_part == NULL;
	for (int i = 0; rules->rest != NULL && i < rules->rest->nterms; i++)
		alike &= rules->rest->terms[i]->limit_by_part == NULL;
	for (int i = 0; i < request->nconstraints; i++)
		alike &=
			request->constraints[i].least.nparts == 0 && request->constraints[i].most.nparts == 0;
	return alike;
}

static bool
is_tight_table(const PartTable *table, int load)
{
	const Rules *rules = table->rules;
	double total = (double) rules->totals[load];
	double above = -total;
	double below = total;

	for (int part = 0; part < table->count; part++)
	{
		above += (double) part_upper(table, part, load);
		below -= (double) part_lower(table, part, load);
	}
	return !table->is_signed[load] &&
	       LESSER(above, below) < TIGHT_SHARE * table->count * total / rules->nelements;
}

PartTable
part_table_create(const SplitRequest *request, const Tally *tallies, int count)
{
	PartTable table = part_table_plain(request->rules, count);

	table.start = request->start;
	table.moving = request->start != NULL ? request->moving : NULL;
	table.are_alike = are_alike(request);
	table.distinct_counts = NEW_ARRAY(const PartConstraint *, request->nconstraints);
	for (int i = 0; i < request->nconstraints; i++)
		if (request->constraints[i].kind == PART_DISTINCT)
			table.distinct_counts[table.ndistinct_counts++] = &request->constraints[i];
	table.least_distinct = NEW_ARRAY(int, (size_t) count *table.ndistinct_counts);
	for (int i = 0, distinct_count = 0; i < request->nconstraints; i++)
	{
		if (request->constraints[i].kind != PART_CONNECTED)
			add_constraint(&table, &request->constraints[i], tallies[i], distinct_count);
		table.is_rounded |= tallies[i].is_rounded;
		distinct_count += request->constraints[i].kind == PART_DISTINCT;
	}
	for (int part = 0; part < count; part++)
	{
		if (request->exactly)
			narrow_range(&table, part, 0, 1, WIDE_LIMIT);
		table.kind[part] = table.are_alike ? 0 : kind_of(&table, part, request->by_id);
	}
	for (int load = 0; load < request->rules->nloads; load++)
		table.is_tight_table |= is_tight_table(&table, load);
	return table;
}

void
part_table_destroy(PartTable *table)
{
	host_free(table->upper);
	host_free(table->width);
	host_free(table->is_signed);
	host_free(table->scale);
	host_free((void *) table->distinct_counts);
	host_free(table->least_distinct);
	host_free(table->kind);
}

/*
 * The discrete model. A set of columns partitions the rows, and its entropy depends
 * only on the sizes of the classes. Adding a column refines the partition in O(rows).
 * Classes of one row cannot split and add nothing, so they are dropped.
 */
#include <math.h>

#include "base/host.h"
#include "exact/objective/information.h"

/* Logarithms are summed in fixed point, so that the order of the rows does not matter. */
#define LOG_UNITS 0x1p56

typedef struct Partition
{
	int *rows; /* class by class */
	int *class_end;
	int nclasses;
	Wide size_log_size; /* summed over the classes */
} Partition;

typedef struct Discrete
{
	Model base;
	int nrows;
	int *codes;      /* column by column */
	int64_t *log_of; /* by class size */
	Partition whole; /* by no column */
	Partition given; /* by W */
	Partition scratch[2];
	int *tally; /* by code; all zero between uses */
	int *met;   /* the codes in one class */
	double joint_entropy;
} Discrete;

static Partition
new_partition(int nrows)
{
	return (Partition){.rows = NEW_ARRAY(int, nrows), .class_end = NEW_ARRAY(int, nrows / 2 + 1)};
}

static void
split_class(const Discrete *discrete, const int *codes, const int *rows, int size, Partition *to)
{
	int *tally = discrete->tally;
	int end = to->nclasses > 0 ? to->class_end[to->nclasses - 1] : 0;
	int nmet = 0;

	for (int i = 0; i < size; i++)
	{
		host_tick_at(i);
		if (tally[codes[rows[i]]]++ == 0)
			discrete->met[nmet++] = codes[rows[i]];
	}

	/* Each tally becomes the end of its new class, or 0 for a class that is dropped. */
	for (int i = 0; i < nmet; i++)
	{
		int count = tally[discrete->met[i]];

		tally[discrete->met[i]] = count > 1 ? end + count : 0;
		if (count == 1)
			continue;
		to->size_log_size += (Wide) count * discrete->log_of[count];
		to->class_end[to->nclasses++] = end += count;
	}
	for (int i = size - 1; i >= 0; i--)
	{
		host_tick_at(i);
		if (tally[codes[rows[i]]] > 0)
			to->rows[--tally[codes[rows[i]]]] = rows[i];
	}
	for (int i = 0; i < nmet; i++)
		tally[discrete->met[i]] = 0;
	host_tick(size);
}

/* The result is `from` or one of the scratch partitions. */
static Partition *
refine(Discrete *discrete, Partition *from, const int *columns, int count)
{
	for (int i = 0; i < count && from->nclasses > 0; i++)
	{
		const int *codes = discrete->codes + (size_t) columns[i] * discrete->nrows;
		Partition *to = &discrete->scratch[i % 2];

		to->nclasses = 0;
		to->size_log_size = 0;
		for (int at = 0, begin = 0; at < from->nclasses; begin = from->class_end[at++])
			split_class(discrete, codes, from->rows + begin, from->class_end[at] - begin, to);
		from = to;
	}
	return from;
}

static double
entropy_given(Discrete *discrete, Partition *given, const int *columns, int count)
{
	Wide gain = given->size_log_size - refine(discrete, given, columns, count)->size_log_size;

	return (double) gain / LOG_UNITS / discrete->nrows;
}

static Value
discrete_information(Objective *objective, const int *columns, int count)
{
	Discrete *discrete = (Discrete *) objective;
	int *rest = NEW_ARRAY(int, objective->nelements);
	int rest_count = complement_of(columns, count, objective->nelements, rest);
	double bits =
		entropy_given(discrete, &discrete->whole, rest, rest_count) - discrete->joint_entropy;

	host_free(rest);
	return (Value){.real =
	                   fmax(bits + entropy_given(discrete, &discrete->whole, columns, count), 0)};
}

static Difference
discrete_entropy(Model *model, const int *columns, int count)
{
	Discrete *discrete = (Discrete *) model;

	return (Difference){entropy_given(discrete, &discrete->given, columns, count), 0};
}

static void
discrete_condition_on(Model *model, const int *columns, int count)
{
	Discrete *discrete = (Discrete *) model;
	Partition *refined = refine(discrete, &discrete->given, columns, count);
	Partition spare = discrete->given;

	discrete->given = *refined;
	*refined = spare;
}

static void
make_one_class(const Discrete *discrete, Partition *partition)
{
	for (int row = 0; row < discrete->nrows; row++)
	{
		host_tick_at(row);
		partition->rows[row] = row;
	}
	partition->nclasses = 1;
	partition->class_end[0] = discrete->nrows;
	partition->size_log_size = (Wide) discrete->nrows * discrete->log_of[discrete->nrows];
}

static void
discrete_reset(Model *model)
{
	make_one_class((Discrete *) model, &((Discrete *) model)->given);
}

Model *
discrete_model(const int *codes, int nrows, int ncolumns)
{
	Discrete *discrete = NEW_ARRAY(Discrete, 1);
	int *all = NEW_ARRAY(int, ncolumns);

	*discrete = (Discrete){.base = {information_objective(ncolumns, discrete_information), 0,
	                                discrete_reset, discrete_condition_on, discrete_entropy},
	                       .nrows = nrows,
	                       .codes = NEW_ARRAY(int, (size_t) nrows *ncolumns),
	                       .log_of = NEW_ZEROED(int64_t, nrows + 1),
	                       .whole = new_partition(nrows),
	                       .given = new_partition(nrows),
	                       .scratch = {new_partition(nrows), new_partition(nrows)},
	                       .tally = NEW_ZEROED(int, nrows + 1),
	                       .met = NEW_ARRAY(int, nrows)};
	for (int row = 0; row < nrows; row++)
	{
		host_tick(ncolumns);
		discrete->log_of[row + 1] = llround(log2(row + 1) * LOG_UNITS);
		for (int column = 0; column < ncolumns; column++)
			discrete->codes[(size_t) column * nrows + row] =
				codes[(size_t) row * ncolumns + column];
	}
	make_one_class(discrete, &discrete->whole);
	discrete->joint_entropy =
		entropy_given(discrete, &discrete->whole, all, complement_of(NULL, 0, ncolumns, all));
	host_free(all);
	return &discrete->base;
}

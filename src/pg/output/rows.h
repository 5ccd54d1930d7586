/* Result rows. */
#ifndef SSFM_ROWS_H
#define SSFM_ROWS_H

#include "base/number/valued_sets.h"
#include "pg/id/ids.h"

/* The columns of ssfm_set, and of the results that are like it. */
enum
{
	SET_ID,
	SET_VALUE,
	SET_SIZE,
	SET_MEMBERS,
	SET_COLUMNS
};

/* A set-returning function calls this first. */
extern void output_start(FunctionCallInfo fcinfo);

/* Between these two, allocations last one row. `nulls` may be NULL. */
extern void output_begin_row(void);
extern void output_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls);

/* The same for a row whose last two columns are a set's size and members, which it fills in. */
extern void output_set_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls, const Ids *ids,
                           const SetList *list, int set);

/* The sets' indexes, by first member and then largest first. */
extern int *output_order(const Ids *ids, const SetList *list);

/* Fills in the set that comes at `position`. Its members are for host_free. */
extern void output_set_columns(const Ids *ids, const SetList *list, const int *order, int position,
                               const Decimal *value, Datum *columns);

/* Writes all the sets as rows. With a NULL `value`, each set's own real is used. */
extern void output_sets(FunctionCallInfo fcinfo, const Ids *ids, const SetList *list,
                        const Decimal *value);

/* The columns that come before value, size and members. */
enum
{
	ROW_WITH_ID = 1,
	ROW_WITH_RATIO = 2, /* of the value to the measure, by which the sets must rise */
	ROW_WITH_MEASURE = 4
};

/* Writes the sets in the given order, or with NULL in their own. */
extern void output_valued_sets(FunctionCallInfo fcinfo, const Ids *ids, const ValuedSets *sets,
                               const int *order, int columns);

#endif

/* The kinds of measure. A new one is a file here, and a line in pg/goal/table.c. */
#ifndef SSFM_MEASURES_H
#define SSFM_MEASURES_H

#include "heuristic/split/model/measure.h"

extern const MeasureOps total_measure;      /* of the holders' amounts */
extern const MeasureOps parts_used_measure; /* the rates of the holders that are not empty */
extern const MeasureOps max_measure;
extern const MeasureOps min_measure;
extern const MeasureOps variance_measure;
extern const MeasureOps excess_measure; /* over `most` and under `least`, of each holder */
extern const MeasureOps splits_measure;
extern const MeasureOps scatter_measure;
extern const MeasureOps modularity_measure; /* it has only a value, and needs stand-ins */
extern const MeasureOps squares_measure;    /* of the holders' amounts, added up */

/* Writes up to two, and returns their number. */
extern int modularity_stand_ins(const Measure *modularity, Measure *stand_ins);

/* total.c: just the amount. */
extern double share_of_total(const Meter *meter, int holder, double amount);

/* even.c, for measures of the amounts at their rates. */

/* What each holder has at its rate, if all have the same and together `total`. False if none. */
extern bool even_level(const Meter *meter, int nholders, const Decimal *total, Decimal *level);

/* Keeps the holder's amount, at its rate, in that range. */
extern void aim_between(Aim *aim, int holder, double least, double most);

#endif

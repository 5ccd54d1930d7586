/* What a count, a sum or a count of values gives each part, or each group of parts. */
#ifndef SSFM_TERM_QUANTITY_H
#define SSFM_TERM_QUANTITY_H

#include "pg/term/clause.h"

/* Once the rows are read, and once only. The clause keeps its amounts or codes. */
extern Quantity clause_quantity(SetConstraint *constraint, Clause *clause);

/* With no window, each part is on its own. */
extern Grouping grouping_of(const SetConstraint *constraint, const PartWindow *window);

/* Raises an error unless all parts of a group have the same number. */
extern void require_same_in_groups(const SetConstraint *constraint, const Node *place,
                                   const Bound *numbers, const Grouping *groups, const char *what);

/* Records the limits of a clause whose quantity is not plain. Its bound has its numbers. */
extern void constrain_holders(const SetConstraint *constraint, Clause *clause, Quantity quantity,
                              bool is_signed);

/* For the values of an operand, or the elements of its arrays. */
extern Ids *dictionary_for(const Attribute *operand, Oid type, Oid collation);

/* A finite number that uses no columns. */
extern Decimal constant_number(const SetConstraint *constraint, Node *raw, const char *what);

/* pairs.c: NULL if the clause's amounts do not depend on the part. They are then `plain`. */
extern PairAmounts *clause_pairs(SetConstraint *constraint, const Clause *clause,
                                 DecimalList *plain);

/* The one plus a multiple of the other. Either may be NULL, for amounts that are `plain`. */
extern PairAmounts *add_pairs(SetConstraint *constraint, const PairAmounts *one,
                              const DecimalList *one_plain, const Decimal *factor,
                              const PairAmounts *other, const DecimalList *other_plain);

#endif

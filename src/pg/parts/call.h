/* What the steps of a split share: its arguments, and the wording of its refusals. */
#ifndef SSFM_SPLIT_CALL_H
#define SSFM_SPLIT_CALL_H

#include "pg/parts/parts.h"

typedef struct SplitCall
{
	Problem *problem;
	const Parts *parts;          /* NULL if they have no names */
	const SetConstraint *moving; /* max_moved, or NULL */
	SplitRequest request;
} SplitCall;

/* Each must then obey the limits, even if it is empty. */
static inline bool
has_fixed_parts(const SplitCall *call)
{
	return call->parts != NULL && !call->parts->is_open;
}

/* For messages, in quotes. */
extern char *describe_id(const Ids *ids, int number);
extern char *describe_vertex(const SplitCall *call, int vertex);

/* The same for a list, of which only the first few are named. */
extern char *describe_ids(const Ids *ids, const int *numbers, int count);

/*
 * The vertices by label, each set in id order and the sets by their first, so that a message names
 * the same one whatever the order of the rows. Negative labels are left out, and NULL puts each
 * vertex alone.
 */
extern SetList sets_in_id_order(const SplitRequest *request, const int *label);

/* Says that no split exists, which must be proved. `detail` may be NULL. */
extern void reject_as_impossible(const SplitCall *call, const char *cause, const char *detail,
                                 const char *hint) __attribute__((noreturn));

extern void reject_as_not_hereditary(const char *who) __attribute__((noreturn));

#endif

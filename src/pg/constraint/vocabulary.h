/* The names in a raw tree, and the terms that they stand for. */
#ifndef SSFM_VOCABULARY_H
#define SSFM_VOCABULARY_H

#include "pg/term/clause.h"

/* Each term may add four columns to the query on the vertices, which can have 1,664. */
#define MAX_TERMS 256

/* "" for any other node, and for a name in a schema other than pg_catalog. */
extern const char *call_name(const Node *node);
extern const char *operator_name(const Node *node);

/* Outside any subquery. */
extern bool mentions_aggregate(Node *node);

/* Raises an error if the call is no term. `for_parts` admits those that only a split takes. */
extern const TermSyntax *find_syntax(const SetConstraint *constraint, Node *node, bool for_parts);

/* The term is not hereditary, or for ssfm_maximal not closed under supersets. */
extern void reject_direction(const SetConstraint *constraint, const Node *node)
	__attribute__((noreturn));

/* The call is a term's, in another form. */
extern void reject_usage(const SetConstraint *constraint, const Node *node)
	__attribute__((noreturn));

#endif

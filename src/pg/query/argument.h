/* An argument that holds SQL: parsing it, and pointing errors into it. */
#ifndef SSFM_ARGUMENT_H
#define SSFM_ARGUMENT_H

#include "parser/parse_node.h"

#include "pg/query/portable.h"

/* The table of a subquery that we put around an expression, and that hides no name from it. */
#define OWN_SUBQUERY_ALIAS "ssfm's own rows"

typedef struct Argument
{
	const char *name;
	const char *text;
	const Portability *portability; /* NULL unless it must mean the same on a shard */
} Argument;

/* Until argument_leave, an error names the argument and its position is within the text. */
extern void argument_enter(ErrorContextCallback *scope, const Argument *argument);
extern void argument_leave(const ErrorContextCallback *scope);

/* Raises an error that points at a byte offset in the text. Not for use inside the scope. */
extern void argument_reject(const Argument *argument, int location, int code, const char *message,
                            const char *hint) __attribute__((noreturn));

/* Refuses the part, unless there is none or the argument need not be portable. */
extern void argument_refuse_unportable(const Argument *argument, Unportable part);

/* The same for any such part of an analyzed expression. */
extern void argument_require_portable(const Argument *argument, Node *expression);

/* The raw tree of a table name (a RangeVar) or of one read-only query (a SelectStmt). */
extern Node *argument_parse_relation(const Argument *argument);

/* The raw tree of one expression. */
extern Node *argument_parse_expression(const Argument *argument);

/* The same for so many with commas, or else the error. `text` has each in the argument's place. */
extern List *argument_parse_list(const Argument *argument, const char *text, int count,
                                 const char *message, const char *hint);

/* Both of those check that. */
extern void argument_require_short(const Argument *argument);

/* Analyzes one value: no aggregate, window function or set. `column_hint` is for a bad name. */
extern Node *argument_analyze(const Argument *argument, ParseState *parser, Node *raw,
                              const char *column_hint);

/* The value of an expression without columns. A literal keeps the type `unknown`. */
extern Const *argument_evaluate(const Argument *argument, Node *raw, bool *says_collate);

#endif

/* A term's text runs up to the AND before the next one. */
#include "pg/server.h"

#include "nodes/nodeFuncs.h"

#include "pg/constraint/conjuncts.h"
#include "pg/query/tokens.h"
#include "pg/term/clause.h"

static int
first_token(const Tokens *tokens, const Clause *clause)
{
	int location = exprLocation(clause->raw);
	int token = 0;

	while (token + 1 < tokens->count && tokens->starts[token] < location)
		token++;
	return token;
}

/* The tokens up to `end`, with parentheses taken in or left out so that they balance. */
static char *
balanced_text(const Tokens *tokens, int first, int end)
{
	int depth = 0;
	int lowest = 0;

	while (end > first + 1 && strchr(");", first_byte(tokens, end - 1)) != NULL)
		end--;
	for (int token = first; token < end; token++)
	{
		depth += (first_byte(tokens, token) == '(') - (first_byte(tokens, token) == ')');
		lowest = Min(lowest, depth);
	}

	int start = tokens->starts[Max(first + lowest, 0)];
	Spelling text = spelling_trimmed((Spelling){
		tokens->text + start, tokens->starts[Min(end + depth - lowest, tokens->count)] - start});

	return pnstrdup(text.bytes, text.length);
}

static List *
add_conjuncts(List *conjuncts, Clause *clause)
{
	ListCell *cell;

	if (clause->kind != CONDITION_AND)
		return lappend(conjuncts, host_copy(&(Conjunct){clause}, 1, sizeof(Conjunct)));
	foreach (cell, clause->children)
		conjuncts = add_conjuncts(conjuncts, lfirst(cell));
	return conjuncts;
}

List *
constraint_conjuncts(const SetConstraint *constraint)
{
	if (constraint->root == NULL)
		return NIL;

	List *conjuncts = add_conjuncts(NIL, constraint->root);
	Tokens tokens = scan_tokens(constraint->argument.text);

	for (int i = list_length(conjuncts) - 1, end = tokens.count; i >= 0; i--)
	{
		Conjunct *conjunct = list_nth(conjuncts, i);
		int first = first_token(&tokens, conjunct->clause);

		host_tick(tokens.count);
		conjunct->text = balanced_text(&tokens, first, end);
		for (end = Max(first - 1, 0); end > 0 && first_byte(&tokens, end) == '(';)
			end--;
	}
	host_free(tokens.starts);
	return conjuncts;
}

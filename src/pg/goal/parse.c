/* With each ASC and DESC blanked out, the goals are the list of a SELECT, in the same places. */
#include "pg/server.h"

#include "nodes/nodeFuncs.h"

#include "pg/constraint/part_columns.h"
#include "pg/constraint/vocabulary.h"
#include "pg/goal/syntax.h"
#include "pg/query/tokens.h"

static bool
is_word(const Tokens *tokens, int token, const char *word)
{
	const char *start = tokens->text + tokens->starts[token];
	unsigned char next = pg_strncasecmp(start, word, strlen(word)) == 0 ? start[strlen(word)] : 'a';

	return !isalnum(next) && !IS_HIGHBIT_SET(next) && next != '_' && next != '$' &&
	       first_byte(tokens, token - 1) != '.';
}

/* The goal has the tokens from `first` up to `end`. */
static void
note_goal(SplitObjective *objective, const Tokens *tokens, int first, int end, char *bare)
{
	if (objective->count == MAX_GOALS)
		argument_reject(&objective->terms->argument, tokens->starts[first],
		                ERRCODE_STATEMENT_TOO_COMPLEX,
		                psprintf("\"objective\" has more than %d goals", MAX_GOALS),
		                "Add up some of them, each with a factor.");

	ParsedGoal *goal = &objective->parsed[objective->count++];
	Spelling text = spelling_trimmed((Spelling){tokens->text + tokens->starts[first],
	                                            tokens->starts[end] - tokens->starts[first]});

	goal->text = pnstrdup(text.bytes, text.length);
	goal->is_descending = end - first > 1 && is_word(tokens, end - 1, "desc");
	if (goal->is_descending || (end - first > 1 && is_word(tokens, end - 1, "asc")))
		memset(bare + tokens->starts[end - 1], ' ', strlen(goal->is_descending ? "desc" : "asc"));
}

/* Returns the text without the directions. */
static char *
split_into_goals(SplitObjective *objective)
{
	const Argument *argument = &objective->terms->argument;
	char *bare = pstrdup(argument->text);
	ErrorContextCallback scope;

	argument_require_short(argument);
	argument_enter(&scope, argument);

	Tokens tokens = scan_tokens(argument->text);

	argument_leave(&scope);
	if (tokens.count == 0)
		argument_reject(argument, 0, ERRCODE_INVALID_PARAMETER_VALUE, "there is no objective \"\"",
		                "Name a goal, such as cut(). To leave the argument out, pass NULL.");
	for (int token = 0, first = 0, depth = 0; token <= tokens.count; token++)
	{
		char byte = first_byte(&tokens, token);

		depth += (byte == '(' || byte == '[') - (byte == ')' || byte == ']');
		if (token < tokens.count && (byte != ',' || depth > 0))
			continue;
		note_goal(objective, &tokens, first, token, bare);
		first = token + 1;
	}
	host_free(tokens.starts);
	return bare;
}

static void
require_constant_factors(const SetConstraint *terms, const List *factors)
{
	const Node *column =
		factors != NIL ? find_part_column(((Multiplier *) llast(factors))->raw) : NULL;

	if (column != NULL)
		clause_reject(
			terms, column, ERRCODE_FEATURE_NOT_SUPPORTED, "a measure's factor must be a constant",
			"Put a part's column inside the measure, as in sum(gb * part.price) or max(sum(gb) / part.gb).");
}

/* Each level of it counts as a term, which bounds its depth. */
static void
add_measures(SetConstraint *terms, ParsedGoal *goal, Node *node, bool is_negated, List *factors)
{
	const A_Expr *operation = (const A_Expr *) node;
	const char *name =
		IsA(node, A_Expr) && operation->kind == AEXPR_OP && list_length(operation->name) == 1
			? strVal(linitial(operation->name))
			: "";
	Node *inner = take_multiplier(node, &factors);

	if (++terms->nterms > MAX_TERMS)
		clause_reject(terms, node, ERRCODE_STATEMENT_TOO_COMPLEX,
		              psprintf("\"objective\" has more than %d measures and operators", MAX_TERMS),
		              "One sum() can add up many expressions.");
	require_constant_factors(terms, factors);
	if (inner != NULL)
		add_measures(terms, goal, inner, is_negated, factors);
	else if (strcmp(name, "+") == 0 || strcmp(name, "-") == 0)
	{
		if (operation->lexpr != NULL)
			add_measures(terms, goal, operation->lexpr, is_negated, factors);
		add_measures(terms, goal, operation->rexpr, is_negated != (name[0] == '-'), factors);
	}
	else
	{
		ParsedMeasure *measure = parse_measure_call(terms, node);

		measure->is_negated = is_negated;
		measure->factors = factors;
		goal->measures = lappend(goal->measures, measure);
	}
}

SplitObjective *
objective_parse(const char *text, Vertices *vertices, Vertices *parts)
{
	SplitObjective *objective = palloc0(sizeof(SplitObjective));

	objective->terms = constraint_parse_for_parts(NULL, vertices, parts);
	objective->terms->is_soft = true;
	objective->terms->argument = (Argument){"objective", text != NULL ? text : "value"};

	const char *bare = split_into_goals(objective);
	List *nodes =
		argument_parse_list(&objective->terms->argument, bare, objective->count,
	                        "\"objective\" must be goals with commas between them",
	                        "Write it as in ORDER BY: parts_used(), cut() + 2 * sum(e) DESC.");

	for (int i = 0; i < objective->count; i++)
		add_measures(objective->terms, &objective->parsed[i], list_nth(nodes, i),
		             objective->parsed[i].is_descending, NIL);
	return objective;
}

bool
objective_is_crossing(const SplitObjective *objective, Metric *metric)
{
	const ParsedMeasure *measure = linitial(objective->parsed->measures);

	*metric = measure->syntax->metric;
	return objective->count == 1 && list_length(objective->parsed->measures) == 1 &&
	       measure->term == NULL && measure->kind == QUANTITY_CROSSING && measure->window == NULL &&
	       !measure->is_negated && !objective->parsed->is_descending && measure->factors == NIL &&
	       measure->floor.raw == NULL && measure->ceiling.raw == NULL;
}

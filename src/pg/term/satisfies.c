/* satisfies('fn'): the caller's own hereditary test. */
#include "pg/server.h"

#include "catalog/namespace.h"
#include "utils/regproc.h"

#include "exact/paper/objective.h"
#include "pg/id/callback.h"
#include "pg/term/clause.h"

typedef struct SatisfiesTerm
{
	Term base;
	Callback callback;
	int nvertices;
	bool on_kept;
} SatisfiesTerm;

/* Every hereditary family holds the empty set, so the function is not asked about it. */
static bool
satisfies_confirm(Term *term, const void *state, const int *members, int count)
{
	const SatisfiesTerm *satisfies = (const SatisfiesTerm *) term;
	int *judged = satisfies->on_kept ? NEW_ARRAY(int, satisfies->nvertices)
	                                 : host_copy(members, count, sizeof(int));
	int nselected = 0;

	if (satisfies->on_kept)
		count = complement_of(members, count, satisfies->nvertices, judged);
	for (int i = 0; i < count; i++)
		if (term->selected == NULL || term->selected[judged[i]])
			judged[nselected++] = judged[i];

	bool holds = (nselected == 0 && !satisfies->on_kept) ||
	             DatumGetBool(callback_call(&satisfies->callback, judged, nselected, NULL, 0));

	host_free(judged);
	return holds;
}

static const TermOps satisfies_ops = {.confirm = satisfies_confirm};

/* Of several functions with the name, the one that takes the ids as they are, and nothing more. */
static Oid
function_named(const SetConstraint *constraint, const Node *place, const char *name)
{
	Oid exact_type = ids_array_type(constraint->vertices->ids);
	Oid found = InvalidOid;
	int count = 0;

	if (name[0] != '\0' && name[strlen(name) - 1] == ')')
		return DatumGetObjectId(DirectFunctionCall1(regprocedurein, CStringGetDatum(name)));
	for (int with_defaults = 0; with_defaults < 2 && count == 0; with_defaults++)
		for (FuncCandidateList candidate = FuncnameGetCandidates(parse_qualified_name(name), 1, NIL,
		                                                         false, with_defaults, false, true);
		     candidate != NULL; candidate = candidate->next)
		{
			/* A candidate without an OID stands for several. */
			found = candidate->oid;
			count += OidIsValid(found) ? 1 : 2;
			if (candidate->args[0] == exact_type && OidIsValid(found))
				return found;
		}
	if (count == 0)
		clause_reject(constraint, place, ERRCODE_UNDEFINED_FUNCTION,
		              psprintf("there is no function %s that takes one argument", name),
		              psprintf("Create one from %s to boolean.", format_type_be(exact_type)));
	if (count > 1)
		clause_reject(constraint, place, ERRCODE_AMBIGUOUS_FUNCTION,
		              psprintf("more than one function is named %s", name),
		              "Give its argument type too, as in satisfies('my_check(bigint[])').");
	return found;
}

Condition *
build_satisfies(SetConstraint *constraint, Clause *clause)
{
	Node *raw = linitial(clause->call->args);
	const Const *name = clause_constant(constraint, raw, TEXTOID);
	Oid function = DatumGetObjectId(name->constvalue);

	if (name->consttype == TEXTOID || name->consttype == VARCHAROID)
		function = function_named(constraint, raw, TextDatumGetCString(name->constvalue));
	else if (name->consttype != REGPROCOID && name->consttype != REGPROCEDUREOID)
		clause_reject(constraint, raw, ERRCODE_DATATYPE_MISMATCH,
		              psprintf("the argument of satisfies() must be text, not type %s",
		                       format_type_be(name->consttype)),
		              "Name a function, as in satisfies('my_check').");

	SatisfiesTerm term = {.base.ops = &satisfies_ops,
	                      .callback =
	                          callback_prepare(function, 1, BOOLOID, constraint->vertices->ids),
	                      .nvertices = constraint->vertices->count,
	                      .on_kept = constraint->on_kept};

	return clause_condition(constraint, clause, host_copy(&term, 1, sizeof(term)), 0);
}

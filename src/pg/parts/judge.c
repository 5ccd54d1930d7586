/* Each top-level term gets a family of its own for what is hereditary in it. */
#include "pg/server.h"

#include "base/graph/components.h"
#include "constraint/term/code_map.h"
#include "pg/parts/judge.h"

struct Judge
{
	const SetConstraint *constraint;
	List *conjuncts;
	Family **families;  /* by conjunct, as is `pieces` */
	int **pieces;       /* for connected(): their number, by label */
	Holdings *holdings; /* for a term that is not plain */
};

Judge *
judge_create(const SetConstraint *constraint)
{
	List *conjuncts = constraint_conjuncts(constraint);
	Judge judge = {constraint, conjuncts, NEW_ARRAY(Family *, list_length(conjuncts)),
	               NEW_ZEROED(int *, list_length(conjuncts)),
	               NEW_ZEROED(Holdings, list_length(conjuncts))};
	ListCell *cell;

	foreach (cell, conjuncts)
		judge.families[foreach_current_index(cell)] = family_create(
			constraint->vertices->count, ((Conjunct *) lfirst(cell))->clause->condition, true);
	return host_copy(&judge, 1, sizeof(judge));
}

void
judge_take_split(Judge *judge, const int *label, int nlabels, int nparts)
{
	ListCell *cell;

	foreach (cell, judge->conjuncts)
	{
		const PartConstraint *part_constraint =
			((Conjunct *) lfirst(cell))->clause->part_constraint;

		if (part_constraint != NULL && !is_plain(&part_constraint->of))
			judge->holdings[foreach_current_index(cell)] = holdings_of(
				&part_constraint->of, judge->constraint->vertices->edges, label, nparts);
		if (part_constraint == NULL || part_constraint->of.kind != QUANTITY_PIECES)
			continue;

		Weighted links = {*part_constraint->of.network};
		EdgeStream others = stream_of(&links);
		bool are_own = part_constraint->of.network == judge->constraint->network;

		judge->pieces[foreach_current_index(cell)] =
			count_pieces(are_own ? judge->constraint->vertices->edges : &others, label, nlabels);
	}
}

/* Returns the number of distinct codes, and sets the most members that share one. */
static int
count_codes(const int *codes, const int *members, int count, int *most)
{
	CodeMap members_with = {0};

	*most = 0;
	for (int i = 0; i < count; i++)
	{
		int shared = codes[members[i]] >= 0 ? ++*code_map_at(&members_with, codes[members[i]]) : 0;

		host_tick(2);
		*most = Max(*most, shared);
	}
	code_map_release(&members_with);
	return (int) members_with.count;
}

Decimal
part_amount(const PartConstraint *part_constraint, const int *members, int count)
{
	if (part_constraint->of.kind == QUANTITY_DISTINCT)
		return (Decimal){count_codes(part_constraint->of.codes, members, count, &(int){0})};
	return count > 0 ? decimal_list_sum(part_constraint->of.amounts, members, count) : (Decimal){0};
}

static bool
admits(Family *family, const Clause *clause, Subject subject)
{
	if (clause->uses_parts)
		family_aim(family, subject.part);
	return subject.count == 0 || family_admits_members(family, subject.members, subject.count);
}

/* NULL for an empty holder that the term spares. */
static const Decimal *
holder_amount(const Judge *judge, int index, const PartConstraint *part_constraint, int part)
{
	const Holdings *holdings = &judge->holdings[index];
	int holder = holder_of(&part_constraint->of, part);

	return holdings->sizes[holder] > 0 || !part_constraint->spares_empty
	           ? &holdings->amounts[holder]
	           : NULL;
}

static bool
breaks(const Judge *judge, int index, Subject subject)
{
	const Clause *clause = ((Conjunct *) list_nth(judge->conjuncts, index))->clause;
	const PartConstraint *part_constraint = clause->part_constraint;

	if ((clause->uses_parts && subject.part == UNLISTED_PART) ||
	    !admits(judge->families[index], clause, subject))
		return true;
	if (part_constraint == NULL || subject.label == NO_PART)
		return false;
	if (part_constraint->of.kind == QUANTITY_PIECES)
		return judge->pieces[index][subject.label] > 1;
	if (!is_plain(&part_constraint->of))
	{
		const Decimal *amount = holder_amount(judge, index, part_constraint, subject.part);

		return amount != NULL && !(is_within_least(&part_constraint->least, subject.part, amount) &&
		                           is_within_most(&part_constraint->most, subject.part, amount));
	}

	Decimal amount = part_amount(part_constraint, subject.members, subject.count);
	bool holds = is_within_least(&part_constraint->least, subject.part, &amount) &&
	             is_within_most(&part_constraint->most, subject.part, &amount);

	decimal_free(&amount);
	return !holds;
}

List *
judge_broken_terms(const Judge *judge, Subject subject)
{
	List *broken = NIL;

	for (int index = 0; index < list_length(judge->conjuncts); index++)
		if (breaks(judge, index, subject))
			broken = lappend(broken, list_nth(judge->conjuncts, index));
	return broken;
}

static char *
describe_value(Datum value, Oid type)
{
	Oid output;
	bool is_varlena;

	getTypeOutputInfo(type, &output, &is_varlena);

	char *text = OidOutputFunctionCall(output, value);

	return is_number_type(type) ? text : describe_spelling((Spelling){text, (int) strlen(text)});
}

static char *
describe_limit(const Comparand *limit, int part)
{
	if (limit->by_part != NULL && part >= limit->by_part->count)
		return limit->numbers.values != NULL
		           ? psprintf("at most %s", describe_decimal(*bound_at(&limit->numbers, part)))
		           : "never enough";

	const Const *value = limit->values[limit->by_part != NULL ? part : 0];

	return describe_value(value->constvalue, value->consttype);
}

/* False for a term that compares nothing, or nothing that one number tells. */
static bool
find_amount(const Clause *clause, Subject subject, Decimal *amount)
{
	int most;

	if (clause->amounts != NULL)
		*amount = part_amount(&(PartConstraint){{QUANTITY_TOTAL, clause->amounts}}, subject.members,
		                      subject.count);
	else if (clause->codes != NULL)
	{
		int ncodes = count_codes(clause->codes, subject.members, subject.count, &most);

		*amount = (Decimal){clause->syntax->operands == OPERANDS_DISTINCT ? ncodes : most};
	}
	return clause->amounts != NULL || clause->codes != NULL;
}

static void
append_amounts(StringInfo detail, const Clause *clause, Subject subject, int nvertices)
{
	const Attribute *operand = clause->operands[0];
	Decimal amount;
	ListCell *cell;

	foreach (cell, clause->children)
		append_amounts(detail, lfirst(cell), subject, nvertices);
	if (find_amount(clause, subject, &amount))
	{
		bool is_under = subject.label != NO_PART &&
		                !is_within_least(&clause->floor.numbers, subject.part, &amount);

		if (is_under || !is_within_most(&clause->bound.numbers, subject.part, &amount))
			appendStringInfo(
				detail, " Its %s() is %s, and the %slimit is %s.", clause->syntax->name,
				describe_decimal(amount), is_under ? "lower " : "",
				describe_limit(is_under ? &clause->floor : &clause->bound, subject.part));
	}
	else if (subject.count == 1 && clause->kind == CONDITION_TERM &&
	         clause->syntax->build == build_extremum &&
	         !admits(family_create(nvertices, clause->condition, true), clause, subject))
		appendStringInfo(detail, " Its %s() is %s, and the limit is %s.", clause->syntax->name,
		                 describe_value(operand->values[subject.members[0]], operand->type),
		                 describe_limit(&clause->bound, subject.part));
}

static void
append_holder_amount(StringInfo detail, const Clause *clause, const Holdings *holdings, int part)
{
	const Quantity *quantity = &clause->part_constraint->of;
	const Decimal *amount = &holdings->amounts[holder_of(quantity, part)];
	bool is_under = !is_within_least(&clause->floor.numbers, part, amount);

	if (quantity->kind == QUANTITY_CROWDING)
		appendStringInfo(detail, " Its group has %s too many.", describe_decimal(*amount));
	else
		appendStringInfo(detail, " Its %s%s() is %s, and the %slimit is %s.",
		                 quantity->groups.of != NULL ? "group's " : "", clause->syntax->name,
		                 describe_decimal(*amount), is_under ? "lower " : "",
		                 describe_limit(is_under ? &clause->floor : &clause->bound, part));
}

/* It spoils the judge, if it finds anything. */
char *
judge_describe(const Judge *judge, const char *who, Subject subject)
{
	StringInfoData detail;

	for (int index = 0; index < list_length(judge->conjuncts); index++)
	{
		const Conjunct *conjunct = list_nth(judge->conjuncts, index);

		if (!breaks(judge, index, subject))
			continue;
		initStringInfo(&detail);
		appendStringInfo(&detail, "%s breaks the term %s.", who, conjunct->text);
		if (judge->pieces[index] != NULL)
			appendStringInfo(&detail, " It is in %d pieces.", judge->pieces[index][subject.label]);
		if (!clause_is_plain(conjunct->clause) && subject.label != NO_PART)
			append_holder_amount(&detail, conjunct->clause, &judge->holdings[index], subject.part);
		else
			append_amounts(&detail, conjunct->clause, subject, judge->families[index]->nelements);
		return detail.data;
	}
	return NULL;
}

char *
judge_describe_lack(const Judge *judge, const char *who, Subject subject, int index)
{
	const Conjunct *conjunct = list_nth(judge->conjuncts, index);
	const Clause *clause = conjunct->clause;
	const Bound *most =
		clause_is_plain(clause) ? &clause->bound.numbers : &clause->part_constraint->most;
	Decimal amount;

	if (!clause_is_plain(clause))
		amount =
			judge->holdings[index].amounts[holder_of(&clause->part_constraint->of, subject.part)];
	if ((clause_is_plain(clause) && !find_amount(clause, subject, &amount)) ||
	    is_within_most(most, subject.part, &amount) ||
	    bound_at(most, subject.part)->exponent == INFINITE_EXPONENT)
		return psprintf("%s would have to break the term %s", who, conjunct->text);
	return psprintf("%s needs %s%s more under the term %s", who, most->strict ? "over " : "",
	                describe_decimal(decimal_subtract(&amount, bound_at(most, subject.part))),
	                conjunct->text);
}

/* Notices about text ids that look alike and are not. */
#include "pg/server.h"

#include "mb/pg_wchar.h"

#include "pg/id/id_checks.h"
#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"
#include "pg/type/spelling.h"

static Spelling
id_spelling(const Ids *ids, int number)
{
	Spelling spelling;

	spelling.bytes = ids_bytes(ids, number, &spelling.length);
	return spelling;
}

void
ids_require_integer_spellings(const Ids *ids)
{
	int64 value;

	for (int number = 0; number < ids->count; number++)
	{
		host_tick(4);
		if (!spells_integer(id_spelling(ids, number), &value))
			reject_id_spelling(ids->id_type.description, id_spelling(ids, number));
	}
	note_inference("text ids as integers");
}

static bool
may_have_other_forms(Spelling spelling)
{
	char bits = 0;

	for (int i = 0; i < spelling.length; i++)
		bits = (char) (bits | spelling.bytes[i]);
	return IS_HIGHBIT_SET(bits) && GetDatabaseEncoding() == PG_UTF8;
}

/* Trimmed, and in Unicode's compatibility form. It lasts until the next call. */
static Datum
plain_form(const Ids *ids, int number)
{
	Spelling spelling = spelling_trimmed(id_spelling(ids, number));

	host_tick(16 + spelling.length);
	MemoryContextReset(current_run->row_context);
	MemoryContextSwitchTo(current_run->row_context);

	Datum plain = PointerGetDatum(cstring_to_text_with_len(spelling.bytes, spelling.length));

	if (may_have_other_forms(spelling))
		plain = DirectFunctionCall2(unicode_normalize_func, plain, CStringGetTextDatum("NFKC"));
	MemoryContextSwitchTo(current_run->context);
	return plain;
}

static bool
is_plain(const Ids *ids, int number)
{
	Spelling spelling = id_spelling(ids, number);

	if (spelling_trimmed(spelling).length < spelling.length)
		return false;
	if (!may_have_other_forms(spelling))
		return true;

	Spelling plain = spelling_of(plain_form(ids, number));

	return plain.length == spelling.length &&
	       memcmp(plain.bytes, spelling.bytes, plain.length) == 0;
}

/* The least id is the one to name, so that a notice does not depend on the order of the rows. */
static int
lesser_id(const Ids *ids, int least, int number)
{
	return least < 0 || ids_compare(ids, number, least) < 0 ? number : least;
}

static void
mention_twins(const Ids *ids)
{
	Ids *forms = ids_create(ids->id_type);
	int *group = NEW_ARRAY(int, ids->count);
	int *size = NEW_ZEROED(int, ids->count);
	int odd = -1;
	int twin = -1;

	for (int number = 0; number < ids->count; number++)
		size[group[number] = ids_add(forms, plain_form(ids, number))]++;
	for (int number = 0; number < ids->count; number++)
	{
		host_tick(4);
		if (size[group[number]] > 1 && !is_plain(ids, number))
			odd = lesser_id(ids, odd, number);
	}
	for (int number = 0; odd >= 0 && number < ids->count; number++)
		if (number != odd && group[number] == group[odd])
			twin = lesser_id(ids, twin, number);
	if (twin >= 0 && notice_is_due(NOTICE_TWIN_IDS))
		ereport(
			NOTICE,
			errmsg("ids %s and %s are different vertices", describe_spelling(id_spelling(ids, odd)),
		           describe_spelling(id_spelling(ids, twin))),
			errdetail("They differ only by outer spaces, a byte-order mark or their Unicode form."),
			GetDatabaseEncoding() == PG_UTF8
				? errhint(
					  "To make such ids one, apply btrim(normalize(x, NFKC), E' \\t\\r\\n\\uFEFF') to each id column.")
				: errhint(
					  "To make such ids one, apply btrim(x, E' \\t\\r\\n') to each id column."));
	host_free(group);
	host_free(size);
}

void
ids_mention_odd_spellings(const Ids *ids)
{
	bool any_odd = false;
	int empty = -1;

	if (!is_text_type(ids->type))
		return;
	for (int number = 0; number < ids->count; number++)
	{
		host_tick_at(number);
		any_odd = any_odd || !is_plain(ids, number);
		if (spelling_trimmed(id_spelling(ids, number)).length == 0)
			empty = lesser_id(ids, empty, number);
	}
	if (empty >= 0 && notice_is_due(NOTICE_EMPTY_ID))
		ereport(
			NOTICE,
			errmsg("the empty id %s is a vertex of its own",
		           describe_spelling(id_spelling(ids, empty))),
			errhint("If it stands for a missing value, leave such rows out with a WHERE clause."));
	if (any_odd)
		mention_twins(ids);
}

Ids *
ids_under_equality(const Ids *ids, int count, IdType type)
{
	Ids *copy = ids_create(type);

	copy->nlisted = count;
	for (int number = 0; number < count; number++)
	{
		int found = ids_add(copy, ids_datum(ids, number));

		host_tick(8);
		if (found != number)
			ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
			        errmsg("%s cannot tell the ids %s and %s apart", type.description,
			               ids_text(ids, found), ids_text(ids, number)),
			        errhint("Give it the collation and the type that the ids have."));
	}
	return copy;
}

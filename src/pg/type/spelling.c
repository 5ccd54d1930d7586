/* Trims text, and recognizes numbers in it. */
#include "pg/server.h"

#include "common/int.h"
#include "mb/pg_wchar.h"
#include "parser/parse_coerce.h"
#include "parser/scansup.h"

#include "pg/type/spelling.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define NO_BREAK_SPACE "\xC2\xA0"
#define MAX_SHOWN_BYTES 80

bool
is_text_type(Oid type)
{
	return type == TEXTOID || type == VARCHAROID || type == BPCHAROID ||
	       (type >= FirstNormalObjectId && TypeCategory(type) == TYPCATEGORY_STRING &&
	        IsBinaryCoercible(type, TEXTOID));
}

Spelling
spelling_of(Datum text)
{
	const struct varlena *packed = PG_DETOAST_DATUM_PACKED(text);

	return (Spelling){VARDATA_ANY(packed), (int) VARSIZE_ANY_EXHDR(packed)};
}

static int
length_if_at_end(Spelling spelling, bool at_back, const char *mark)
{
	int length = (int) strlen(mark);

	return spelling.length >= length &&
	               memcmp(spelling.bytes + (at_back ? spelling.length - length : 0), mark,
	                      length) == 0
	           ? length
	           : 0;
}

/* In other multibyte encodings, the marks' bytes are parts of letters. */
static int
padding_length(Spelling spelling, bool at_back)
{
	char byte = spelling.bytes[at_back ? spelling.length - 1 : 0];

	if (!IS_HIGHBIT_SET(byte))
		return scanner_isspace(byte);
	if (GetDatabaseEncoding() != PG_UTF8 && pg_database_encoding_max_length() > 1)
		return 0;
	return length_if_at_end(spelling, at_back, BYTE_ORDER_MARK) +
	       length_if_at_end(spelling, at_back, NO_BREAK_SPACE);
}

Spelling
spelling_trimmed(Spelling spelling)
{
	for (int length; spelling.length > 0 && (length = padding_length(spelling, false)) > 0;)
		spelling = (Spelling){spelling.bytes + length, spelling.length - length};
	for (int length; spelling.length > 0 && (length = padding_length(spelling, true)) > 0;)
		spelling.length -= length;
	return spelling;
}

/* Moves past any digits, and returns how many there were. */
static int
skip_digits(Spelling spelling, int *at)
{
	int start = *at;

	while (*at < spelling.length && spelling.bytes[*at] >= '0' && spelling.bytes[*at] <= '9')
		++*at;
	return *at - start;
}

static bool
skip_one_of(Spelling spelling, int *at, const char *choices)
{
	bool found = *at < spelling.length && strchr(choices, spelling.bytes[*at]) != NULL;

	*at += found;
	return found;
}

bool
spells_integer(Spelling spelling, int64 *value)
{
	int end = 0;
	int first = skip_one_of(spelling, &end, "-");

	if (skip_digits(spelling, &end) == 0 || end < spelling.length ||
	    (spelling.bytes[first] == '0' && spelling.length > 1))
		return false;
	*value = 0;
	for (int at = first; at < end; at++)
		if (pg_mul_s64_overflow(*value, 10, value) ||
		    pg_add_s64_overflow(
				*value, first > 0 ? '0' - spelling.bytes[at] : spelling.bytes[at] - '0', value))
			return false;
	return true;
}

static bool
rest_is(Spelling spelling, int at, const char *word)
{
	return spelling.length - at == (int) strlen(word) &&
	       pg_strncasecmp(spelling.bytes + at, word, spelling.length - at) == 0;
}

bool
spells_number(Spelling spelling)
{
	int at = 0;

	skip_one_of(spelling, &at, "+-");

	int ndigits = skip_digits(spelling, &at);

	if (ndigits == 0 && (rest_is(spelling, 0, "nan") || rest_is(spelling, at, "inf") ||
	                     rest_is(spelling, at, "infinity")))
		return true;
	if (skip_one_of(spelling, &at, "."))
		ndigits += skip_digits(spelling, &at);
	if (skip_one_of(spelling, &at, "eE"))
	{
		skip_one_of(spelling, &at, "+-");
		if (skip_digits(spelling, &at) == 0)
			return false;
	}
	return ndigits > 0 && at == spelling.length;
}

bool
text_is_utf8(void)
{
	return GetDatabaseEncoding() == PG_UTF8 || GetDatabaseEncoding() == PG_SQL_ASCII;
}

int
spelling_clipped_length(Spelling spelling, int limit)
{
	if (spelling.length <= limit)
		return spelling.length;
	return pg_encoding_mbcliplen(text_is_utf8() ? PG_UTF8 : GetDatabaseEncoding(), spelling.bytes,
	                             spelling.length, limit);
}

char *
describe_spelling(Spelling spelling)
{
	int shown = spelling_clipped_length(spelling, MAX_SHOWN_BYTES);
	int mark = length_if_at_end(spelling, false, BYTE_ORDER_MARK);

	if (mark > 0 && padding_length(spelling, false) == 0)
		mark = 0;
	return psprintf("\"%s%.*s%s\"", mark > 0 ? "<byte-order mark>" : "", shown - mark,
	                spelling.bytes + mark, shown < spelling.length ? "..." : "");
}

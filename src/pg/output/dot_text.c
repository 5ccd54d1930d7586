/*
 * A drawing is ASCII, so that no encoding of the server's or the client's bears on it. Graphviz
 * gives a meaning to backslashes and to HTML entities, even in quoted text.
 */
#include "pg/server.h"

#include "catalog/namespace.h"
#include "mb/pg_wchar.h"

#include "pg/output/dot_text.h"
#include "pg/type/numbers.h"
#include "pg/type/spelling.h"

#define MAX_LABEL_BYTES 120
#define REPLACEMENT_CHARACTER 0xFFFD

#define ROUNDED_DIGITS 6
#define ALMOST_EQUAL_TO "&#8776;"

typedef enum Quoting
{
	IN_QUOTES,
	IN_BRACKETS, /* an HTML-like label */
	IN_CELL      /* the same, on one line */
} Quoting;

/* The start of some text, as code points. One character of an East Asian encoding may be two. */
typedef struct Label
{
	pg_wchar points[MAX_LABEL_BYTES];
	int count;
	bool is_clipped;
} Label;

/* A SQL_ASCII database may hold bytes that are not UTF-8. Graphviz would take them for Latin-1. */
static void
add_utf8(Label *label, const char *bytes, int length)
{
	for (int at = 0, width; at < length && label->count < MAX_LABEL_BYTES; at += Max(width, 1))
	{
		const unsigned char *start = (const unsigned char *) bytes + at;

		width = pg_encoding_verifymbchar(PG_UTF8, bytes + at, length - at);
		label->points[label->count++] = width > 0 ? utf8_to_unicode(start) : *start;
	}
}

/* Some encodings have characters that Unicode lacks, and MULE_INTERNAL has no conversion at all. */
static void
add_converted(Label *label, const char *bytes, int length)
{
	unsigned char utf8[MAX_MULTIBYTE_CHAR_LEN * MAX_CONVERSION_GROWTH + 1];
	Oid conversion = FindDefaultConversionProc(GetDatabaseEncoding(), PG_UTF8);

	if (OidIsValid(conversion) &&
	    pg_do_encoding_conversion_buf(conversion, GetDatabaseEncoding(), PG_UTF8,
	                                  (unsigned char *) unconstify(char *, bytes), length, utf8,
	                                  sizeof(utf8), true) == length)
		add_utf8(label, (char *) utf8, (int) strlen((char *) utf8));
	else if (label->count < MAX_LABEL_BYTES)
		label->points[label->count++] = REPLACEMENT_CHARACTER;
}

static Label
decode(const char *text)
{
	int length = (int) strlen(text);
	int shown = spelling_clipped_length((Spelling){text, length}, MAX_LABEL_BYTES);
	Label label = {.is_clipped = shown < length};

	for (int at = 0, width; at < shown; at += width)
	{
		width = text_is_utf8()
		            ? shown
		            : Min(pg_encoding_mblen(GetDatabaseEncoding(), text + at), shown - at);
		if (text_is_utf8() || !IS_HIGHBIT_SET(text[at]))
			add_utf8(&label, text + at, width);
		else
			add_converted(&label, text + at, width);
	}
	return label;
}

/* In quoted text, Graphviz 2.43 turns references to these into bytes that are not UTF-8. */
static bool
needs_brackets(const Label *label)
{
	for (int i = 0; i < label->count; i++)
		if (label->points[i] > 0xFFFF || label->points[i] == 0x7FF)
			return true;
	return false;
}

/* XML allows neither U+FFFE nor U+FFFF, and Graphviz passes them on. */
static void
append_point(StringInfo out, pg_wchar point, Quoting quoting)
{
	if (point == '\n' && quoting != IN_CELL)
		appendStringInfoString(out, quoting == IN_QUOTES ? "\\n" : "<br/>");
	else if (point < ' ' || point == 0x7F)
		appendStringInfoChar(out, ' ');
	else if (point > 0x7F || (quoting != IN_QUOTES && strchr("<>\"[]", (int) point) != NULL))
		appendStringInfo(out, "&#%u;",
		                 point == 0xFFFE || point == 0xFFFF ? REPLACEMENT_CHARACTER : point);
	else if (point == '"' || point == '\\')
		appendStringInfo(out, "\\%c", (char) point);
	else if (point == '&')
		appendStringInfoString(out, "&amp;");
	else
		appendStringInfoChar(out, (char) point);
}

static void
append_escaped(StringInfo out, const Label *label, Quoting quoting)
{
	for (int i = 0; i < label->count; i++)
		append_point(out, label->points[i], quoting);
	appendStringInfoString(out, label->is_clipped ? "..." : "");
}

void
append_label(StringInfo out, const char *text)
{
	Label label = decode(text);
	bool in_brackets = needs_brackets(&label);

	appendStringInfoString(out, in_brackets ? "label=<" : "label=\"");
	append_escaped(out, &label, in_brackets ? IN_BRACKETS : IN_QUOTES);
	appendStringInfoChar(out, in_brackets ? '>' : '"');
}

void
append_cell_text(StringInfo out, const char *text)
{
	Label label = decode(text);

	append_escaped(out, &label, IN_CELL);
}

/*
 * To whole units of 10^place, with a half going away from 0. Few digits may lie above that place.
 */
static Decimal
rounded_at(const Decimal *number, int place)
{
	Wide tenths = decimal_digits(number, place - 1, MOST_EXACT_CHARACTERS + 1);
	Decimal rounded = {(tenths + (tenths < 0 ? -5 : 5)) / 10, place};

	decimal_strip_zeroes(&rounded);
	return rounded;
}

static char *
scientific(Decimal number)
{
	int power = decimal_magnitude(&number) - 1;

	number.exponent -= power;
	return psprintf("%se%d", describe_decimal(number), power);
}

char *
short_number(Decimal number)
{
	if (number.mantissa == 0)
		return "0";

	int magnitude = decimal_magnitude(&number);
	bool is_moderate = magnitude <= MOST_EXACT_CHARACTERS && magnitude > -4;
	char *exact = abs(magnitude) <= MOST_EXACT_CHARACTERS ? describe_decimal(number) : NULL;

	if (exact != NULL && strlen(exact) <= MOST_EXACT_CHARACTERS)
		return exact;

	int place = magnitude - ROUNDED_DIGITS;
	Decimal rounded = rounded_at(&number, is_moderate ? Min(place, 0) : place);

	return psprintf("%s%s", decimals_compare(&rounded, &number) != 0 ? ALMOST_EQUAL_TO : "",
	                is_moderate ? describe_decimal(rounded) : scientific(rounded));
}

void
append_number_label(StringInfo out, const Decimal *number)
{
	appendStringInfo(out, "label=\"%s\"", number != NULL ? short_number(*number) : "");
}

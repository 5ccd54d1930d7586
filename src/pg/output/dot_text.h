/* Users' text and numbers in the DOT language, where text stays text. Long text is clipped. */
#ifndef SSFM_DOT_TEXT_H
#define SSFM_DOT_TEXT_H

#include "lib/stringinfo.h"

#include "base/number/decimal.h"

/* Of a number. */
#define MOST_EXACT_CHARACTERS 12

#define CUT_STYLE "color=\"#c62828\", fontcolor=\"#c62828\""

/* Writes label="text". */
extern void append_label(StringInfo out, const char *text);

/* For a cell of an HTML-like label. */
extern void append_cell_text(StringInfo out, const char *text);

/* Needs no escaping. A long number is rounded, and then marked as approximate. */
extern char *short_number(Decimal number);

/* The label is empty for NULL. */
extern void append_number_label(StringInfo out, const Decimal *number);

static inline const char *
plural(int count)
{
	return count == 1 ? "" : "s";
}

#endif

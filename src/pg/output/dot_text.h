/* Users' text in the DOT language, where it stays text. Long text is clipped. */
#ifndef SSFM_DOT_TEXT_H
#define SSFM_DOT_TEXT_H

#include "lib/stringinfo.h"

#define CUT_STYLE "color=\"#c62828\", fontcolor=\"#c62828\""

/* Writes label="text". */
extern void append_label(StringInfo out, const char *text);

/* For a cell of an HTML-like label. */
extern void append_cell_text(StringInfo out, const char *text);

static inline const char *
plural(int count)
{
	return count == 1 ? "" : "s";
}

#endif

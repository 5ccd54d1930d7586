/* Graphviz gives a meaning to backslashes and to HTML entities, even in quoted text. */
#include "pg/server.h"

#include "pg/output/dot_text.h"
#include "pg/type/spelling.h"

#define MAX_LABEL_BYTES 120
#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

/* XML allows neither U+FFFE nor U+FFFF, and Graphviz passes them on. */
static bool
starts_noncharacter(const char *text)
{
	return text_is_utf8() && strncmp(text, "\xEF\xBF", 2) == 0 &&
	       (text[2] == '\xBE' || text[2] == '\xBF');
}

static void
append_escaped(StringInfo out, const char *text, bool in_cell)
{
	int length = (int) strlen(text);
	int shown = spelling_clipped_length((Spelling){text, length}, MAX_LABEL_BYTES);

	for (int i = 0; i < shown; i++)
	{
		if (in_cell && strchr("<>\"[]", text[i]) != NULL)
			appendStringInfo(out, "&#%d;", text[i]);
		else if (text[i] == '"' || text[i] == '\\')
			appendStringInfo(out, "\\%c", text[i]);
		else if (text[i] == '&')
			appendStringInfoString(out, "&amp;");
		else if (text[i] == '\n' && !in_cell)
			appendStringInfoString(out, "\\n");
		else if ((unsigned char) text[i] < ' ')
			appendStringInfoChar(out, ' ');
		else if (starts_noncharacter(text + i))
		{
			appendStringInfoString(out, REPLACEMENT_CHARACTER);
			i += 2;
		}
		else
			appendStringInfoChar(out, text[i]);
	}
	appendStringInfoString(out, shown < length ? "..." : "");
}

void
append_label(StringInfo out, const char *text)
{
	appendStringInfoString(out, "label=\"");
	append_escaped(out, text, false);
	appendStringInfoChar(out, '"');
}

void
append_cell_text(StringInfo out, const char *text)
{
	append_escaped(out, text, true);
}

/* Text as files bring it: with spaces or a byte-order mark around it, or standing for a number. */
#ifndef SSFM_SPELLING_H
#define SSFM_SPELLING_H

/* Bytes that need not end in NUL. */
typedef struct Spelling
{
	const char *bytes;
	int length;
} Spelling;

/* Whether the base type is stored as text is: text, varchar, char(n), citext. */
extern bool is_text_type(Oid type);

/* May detoast into the current memory context. */
extern Spelling spelling_of(Datum text);
extern Spelling spelling_trimmed(Spelling spelling);

/* False unless it is just as a bigint would be printed. */
extern bool spells_integer(Spelling spelling, int64 *value);

/* Whether it is a decimal in ASCII digits, NaN or an infinity, as numeric takes them. */
extern bool spells_number(Spelling spelling);

/* Whether text is best read as UTF-8, as it is in a SQL_ASCII database too. */
extern bool text_is_utf8(void);

/* The length of its first characters that fit in `limit` bytes. */
extern int spelling_clipped_length(Spelling spelling, int limit);

/* For messages: in quotes, cut short if it is long, with a byte-order mark made visible. */
extern char *describe_spelling(Spelling spelling);

#endif

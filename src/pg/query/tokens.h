/* Where the tokens of an argument start, by the server's scanner. */
#ifndef SSFM_TOKENS_H
#define SSFM_TOKENS_H

typedef struct Tokens
{
	const char *text;
	int *starts; /* and then the end of the text */
	int count;
} Tokens;

extern Tokens scan_tokens(const char *text);

static inline char
first_byte(const Tokens *tokens, int token)
{
	return tokens->text[tokens->starts[token]];
}

#endif

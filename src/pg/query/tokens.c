/* A parse tree says only where a node starts, so these tell where it ends. */
#include "pg/server.h"

#include "common/keywords.h"
#include "parser/scanner.h"

#include "pg/query/tokens.h"

Tokens
scan_tokens(const char *text)
{
	Tokens tokens = {text, NEW_ARRAY(int, strlen(text) + 1)};
	core_yy_extra_type state;
	core_yyscan_t scanner = scanner_init(text, &state, &ScanKeywords, ScanKeywordTokens);
	core_YYSTYPE value;

	state.escape_string_warning = false;
	while (core_yylex(&value, &tokens.starts[tokens.count], scanner) != 0)
		tokens.count++;
	scanner_finish(scanner);
	tokens.starts[tokens.count] = (int) strlen(text);
	return tokens;
}

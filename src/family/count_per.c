/* Partition matroids, and with several codes a member and a limit of 1, matchings. */
#include "core/host.h"
#include "family/code_map.h"
#include "family/terms.h"

typedef struct CountPerTerm
{
	Term base;
	Buckets codes;
	int limit;
} CountPerTerm;

static bool
count_per_add(Term *term, void *members_with, int element)
{
	const CountPerTerm *per = (const CountPerTerm *) term;
	int begin = per->codes.first != NULL ? per->codes.first[element] : element;
	int end = per->codes.first != NULL ? per->codes.first[element + 1] : element + 1;

	for (int at = begin; at < end; at++)
	{
		host_tick(1);
		if (++*code_map_at(members_with, per->codes.items[at]) > per->limit)
			return false;
	}
	return true;
}

static const TermOps count_per_ops = {
	.state_size = sizeof(CodeMap), .add = count_per_add, .release = code_map_release};

Term *
count_per_term(Buckets codes, int limit)
{
	CountPerTerm term = {{.ops = &count_per_ops}, codes, limit};

	return host_copy(&term, 1, sizeof(term));
}

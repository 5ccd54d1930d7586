/* Graphic matroids, by a union-find whose map holds each code's parent plus one, or 0 at a root. */
#include "base/store/parcel.h"
#include "constraint/term/code_map.h"
#include "constraint/term/terms.h"

typedef struct AcyclicTerm
{
	Term base;
	const int *from;
	const int *to;
} AcyclicTerm;

static int
root_of(CodeMap *parents, int code)
{
	int root = code;

	for (int parent; (parent = *code_map_at(parents, root)) != 0; root = parent - 1)
		host_tick(1);
	while (code != root)
	{
		int *parent = code_map_at(parents, code);

		code = *parent - 1;
		*parent = root + 1;
	}
	return root;
}

static bool
acyclic_add(Term *term, void *parents, int element)
{
	const AcyclicTerm *acyclic = (const AcyclicTerm *) term;
	int from = root_of(parents, acyclic->from[element]);
	int to = root_of(parents, acyclic->to[element]);

	if (from != to)
		*code_map_at(parents, from) = to + 1;
	return from != to;
}

static void
acyclic_carry(Term *term, Parcel *parcel, int nelements)
{
	CARRY_ARRAY(parcel, ((AcyclicTerm *) term)->from, nelements);
	CARRY_ARRAY(parcel, ((AcyclicTerm *) term)->to, nelements);
}

static const TermOps acyclic_ops = {.state_size = sizeof(CodeMap),
                                    .add = acyclic_add,
                                    .release = code_map_release,
                                    .carry = acyclic_carry,
                                    .size = sizeof(AcyclicTerm)};

Term *
acyclic_term(const int *from, const int *to)
{
	AcyclicTerm term = {{.ops = &acyclic_ops}, from, to};

	return host_copy(&term, 1, sizeof(term));
}

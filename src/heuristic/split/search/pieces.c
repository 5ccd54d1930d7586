/* The pieces of a feasible part are feasible, and cut no more than it does. */
#include "heuristic/split/search/pieces.h"

#include "base/container/labels.h"
#include "base/graph/components.h"

bool
may_break_into_pieces(const SplitRequest *request)
{
	for (int i = 0; i < request->nconstraints; i++)
		if (request->constraints[i].of.kind != QUANTITY_PIECES)
			return false;
	return request->nconstraints > 0 && request->rules->nparts == 0 && request->nnamed == 0 &&
	       request->bundle == NULL && request->ngoals == 0 &&
	       request->most >= request->rules->nelements;
}

/* Breaking by one graph may break a piece of another. Each round but the last adds a part. */
int
break_into_pieces(const SplitRequest *request, int *part, int nparts)
{
	int n = request->rules->nelements;

	for (int before = -1; before != nparts;)
	{
		before = nparts;
		for (int i = 0; i < request->nconstraints; i++)
		{
			int *piece = pieces_of(request->constraints[i].of.network, part, nparts);

			nparts = renumber_labels(piece, n, n);
			memcpy(part, piece, n * sizeof(int));
			host_free(piece);
		}
	}
	return nparts;
}

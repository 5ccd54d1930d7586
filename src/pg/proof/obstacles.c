/* The order of the proofs. It decides which is reported, and later ones rely on earlier ones. */
#include "pg/server.h"

#include "pg/proof/components.h"
#include "pg/proof/confinement.h"
#include "pg/proof/misfits.h"
#include "pg/proof/moves.h"
#include "pg/proof/obstacles.h"
#include "pg/proof/part_count.h"

void
reject_obstacles(const SplitCall *call)
{
	const SplitRequest *request = &call->request;
	int n = request->rules->nelements;
	ListCell *cell;

	if (n == 0 && (call->parts == NULL || request->most == 0))
		return;
	if (request->most == 0)
		reject_as_impossible(call, "there are no parts", NULL,
		                     "Name a table with a row for each part in \"parts\".");
	require_fitting_bundles(call);

	List *conjuncts = constraint_conjuncts(call->problem->constraint);

	/* Even parts always exist, and so does a part for each vertex. */
	if (call->parts == NULL && request->nconstraints == 0 &&
	    (conjuncts == NIL || request->most >= n))
		return;
	foreach (cell, conjuncts)
		require_total_in_range(call, lfirst(cell));
	for (int i = 0; i < request->nconstraints; i++)
		if (request->constraints[i].kind == PART_CONNECTED)
			require_suitable_components(call, request->constraints[i].network, conjuncts);
	if (n == 0)
		return;
	require_enough_parts(call, conjuncts);
	if (request->rules->neligibility > 0)
		require_room_in_eligible_parts(call, measures_among(conjuncts));
	if (request->start != NULL && request->moving != NULL)
		require_enough_moves(call, measures_among(conjuncts));
}

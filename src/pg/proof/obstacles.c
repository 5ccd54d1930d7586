/* The order of the proofs. It decides which is reported, and later ones rely on earlier ones. */
#include "pg/server.h"

#include "pg/proof/components.h"
#include "pg/proof/confinement.h"
#include "pg/proof/holders.h"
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

	if (n == 0 && (!has_fixed_parts(call) || request->most == 0))
		return;
	if (request->most == 0)
		reject_as_impossible(call, "there are no parts", NULL,
		                     "Name a table with a row for each part in \"parts\".");
	require_fitting_bundles(call);

	List *conjuncts = NIL; /* the plain ones, which the other proofs are about */

	foreach (cell, constraint_conjuncts(call->problem->constraint))
		if (clause_is_plain(((Conjunct *) lfirst(cell))->clause))
			conjuncts = lappend(conjuncts, lfirst(cell));
		else
			require_room_in_holders(call, lfirst(cell));

	/* Even parts always exist, and so does a part for each vertex. */
	if (call->parts == NULL && request->nconstraints == 0 &&
	    (conjuncts == NIL || request->most >= n))
		return;
	foreach (cell, conjuncts)
		require_total_in_range(call, lfirst(cell));
	for (int i = 0; i < request->nconstraints; i++)
		if (request->constraints[i].of.kind == QUANTITY_PIECES)
			require_suitable_components(call, request->constraints[i].of.network, conjuncts);
	if (n == 0)
		return;
	require_enough_parts(call, conjuncts);
	if (request->rules->neligibility > 0)
		require_room_in_eligible_parts(call, sums_among(conjuncts));
	if (request->start != NULL && request->moving != NULL)
		require_enough_moves(call, sums_among(conjuncts));
}

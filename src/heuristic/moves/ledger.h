/* The limits on an order of moves, in the form that is quick to ask. */
#ifndef SSFM_LEDGER_H
#define SSFM_LEDGER_H

#include "heuristic/moves/request.h"
#include "heuristic/multilevel/pair_table.h"

#define NO_CODE (-1)

/* One limit's account for each holder. It is of a load, or else of a filter. */
typedef struct Ledger
{
	int limit;
	const Grouping *groups;
	int nholders;
	int first_resource;

	Wide *room;          /* by holder; NULL for a filter */
	const Wide *amounts; /* NULL if all are 1, or in `table` */
	PairTable table;
	Wide largest;
	double scale; /* makes the mean amount 1 */

	Family *filter;
	VertexGroup *states; /* by holder; NULL if it judges afresh */
	const Tally *tally;  /* if it is count_per() */
	Buckets with_code;   /* then the vertices by code, in id order */
} Ledger;

/* For `nparts` empty parts. count_per() comes first, since it names the narrowest obstacles. */
extern Ledger *ledgers_create(const MoveRequest *request, const MoveLimit *limits, int nlimits,
                              int nparts, int *count);

static inline Wide
ledger_amount(const Ledger *ledger, int vertex, int part)
{
	if (ledger->table.pairs != NULL)
		return pair_table_at(&ledger->table, vertex, part);
	return ledger->amounts != NULL ? ledger->amounts[vertex] : 1;
}

static inline int
ledger_code(const Ledger *ledger, int vertex)
{
	int count = 0;
	const int *code = ledger->tally != NULL ? tally_codes(ledger->tally, vertex, &count) : NULL;

	return count > 0 ? *code : NO_CODE;
}

#endif

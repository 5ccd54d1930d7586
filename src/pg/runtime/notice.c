/* Notices that several readers and functions share. */
#include "pg/server.h"

#include "nodes/value.h"

#include "pg/runtime/notice.h"
#include "pg/runtime/run.h"

bool
notice_is_due(NoticeKind kind)
{
	uint32 *sent = current_run->notices_sent;

	if (sent != NULL && (*sent & 1u << kind) != 0)
		return false;
	if (sent != NULL)
		*sent |= 1u << kind;
	return true;
}

void
note_inference(const char *reading)
{
	current_run->inferences =
		list_append_unique(current_run->inferences, makeString(pstrdup(reading)));
}

void
report_inferences(void)
{
	StringInfoData readings;
	ListCell *cell;

	if (current_run->inferences == NIL)
		return;
	initStringInfo(&readings);
	foreach (cell, current_run->inferences)
		appendStringInfo(&readings, "%s%s", readings.len > 0 ? ", " : "", strVal(lfirst(cell)));
	current_run->inferences = NIL;
	ereport(NOTICE, errmsg("reading %s", readings.data));
}

void
report_rounding(bool rounded)
{
	if (rounded && notice_is_due(NOTICE_ROUNDING))
		ereport(
			NOTICE, errmsg("the weights span more than 37 digits, so ties may be missing"),
			errdetail("Values are compared within a relative 1e-9. Those shown are true sums."));
}

/* What others have done to a table since a snapshot, as the catalog's old rows tell. */
#ifndef SSFM_LATE_CHANGES_H
#define SSFM_LATE_CHANGES_H

#include "nodes/bitmapset.h"
#include "nodes/pg_list.h"
#include "utils/snapshot.h"

/* The changes that do harm only in some uses. */
typedef struct LateChanges
{
	bool is_refreshed;  /* a materialized view, which shows its new rows */
	Bitmapset *columns; /* added or renamed; numbered as in a plan's selectedCols */
} LateChanges;

/* Raises an error if the snapshot no longer shows the table's rows. The table is locked. */
extern LateChanges check_table(Oid id, bool is_child, Snapshot given);

/* The same for its list of partitions or children, which it returns. */
extern List *check_children(Oid parent, Snapshot snapshot);

/* `change` completes "Another transaction has since". */
extern void reject_late_change(Oid table, const char *change) __attribute__((noreturn));

#endif

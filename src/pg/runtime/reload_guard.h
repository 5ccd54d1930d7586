/* Refuses to read a table that no longer has the rows that the snapshot should see. */
#ifndef SSFM_RELOAD_GUARD_H
#define SSFM_RELOAD_GUARD_H

/* From now on, each query that starts within an ssfm call may fail with SQLSTATE 40001. */
extern void reload_guard_install(void);

#endif

/* Lends a search PostgreSQL's parallel workers. */
#ifndef SSFM_WORKERS_H
#define SSFM_WORKERS_H

#include "heuristic/split/search/team.h"

/* Notes which file the library was loaded from, since a worker must load the same. */
extern void workers_note_library(void);

extern Recruit recruit_workers;

#endif

/* What happens when the server loads the library. */
#include "pg/server.h"

#include "pg/runtime/reload_guard.h"
#include "pg/runtime/settings.h"
#include "pg/split/workers.h"

PG_MODULE_MAGIC;

extern PGDLLEXPORT void _PG_init(void);

void
_PG_init(void)
{
	settings_define();
	reload_guard_install();
	workers_note_library();
}

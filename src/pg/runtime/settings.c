/* Defines the settings. */
#include "pg/server.h"

#include "utils/guc.h"

#include "exact/cut/minimize.h"
#include "pg/runtime/settings.h"

int memory_limit_kb = 4 * 1024 * 1024;
int progress_interval_ms = 10000;
int time_limit_ms = 0;
int seed_setting = 0;
int engine_setting = ENGINE_AUTO;

static const struct config_enum_entry engine_names[] = {
	{"auto", ENGINE_AUTO, false},
	{"reference", ENGINE_REFERENCE, false},
	{NULL, 0, false},
};

void
settings_define(void)
{
	DefineCustomIntVariable("ssfm.memory_limit", "Sets the most memory that one ssfm call may use.",
	                        NULL, &memory_limit_kb, memory_limit_kb, 64, INT_MAX, PGC_SUSET,
	                        GUC_UNIT_KB, NULL, NULL, NULL);
	DefineCustomIntVariable("ssfm.progress_interval",
	                        "Sets the time between an ssfm call's progress notices.",
	                        "Zero turns them off.", &progress_interval_ms, progress_interval_ms, 0,
	                        INT_MAX, PGC_USERSET, GUC_UNIT_MS, NULL, NULL, NULL);
	DefineCustomIntVariable("ssfm.time_limit",
	                        "Sets the time after which a split or placement stops searching.",
	                        "Zero turns it off.", &time_limit_ms, time_limit_ms, 0, INT_MAX,
	                        PGC_USERSET, GUC_UNIT_MS, NULL, NULL, NULL);
	DefineCustomIntVariable(
		"ssfm.seed", "Selects the random choices of the search for a split or placement.", NULL,
		&seed_setting, seed_setting, INT_MIN, INT_MAX, PGC_USERSET, 0, NULL, NULL, NULL);
	DefineCustomEnumVariable("ssfm.engine", "Selects the algorithms that ssfm runs.",
	                         "\"reference\" runs the published algorithms, for cross-checking.",
	                         &engine_setting, engine_setting, engine_names, PGC_USERSET, 0, NULL,
	                         NULL, NULL);
	MarkGUCPrefixReserved("ssfm");
}

/* The ssfm.* settings. */
#ifndef SSFM_SETTINGS_H
#define SSFM_SETTINGS_H

extern int memory_limit_kb;
extern int progress_interval_ms;
extern int time_limit_ms;
extern int seed_setting;
extern int engine_setting; /* an Engine */

extern void settings_define(void);

#endif

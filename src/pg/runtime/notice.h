/* What a call tells the user about the way that it read their data. */
#ifndef SSFM_NOTICE_H
#define SSFM_NOTICE_H

typedef enum NoticeKind
{
	NOTICE_BLANK_ROWS,
	NOTICE_EMPTY_ID,
	NOTICE_TWIN_IDS,
	NOTICE_MIRRORED_EDGES,
	NOTICE_ROUNDING
} NoticeKind;

/* False if an earlier group of the same aggregate has sent that notice. */
extern bool notice_is_due(NoticeKind kind);

/* Inferences, each such as `column "src" of "edges" as source`, go out as one notice. */
extern void note_inference(const char *reading);
extern void report_inferences(void);

extern void report_rounding(bool rounded);

#endif

/* Work whose errors the caller may want to survive. */
#ifndef SSFM_SUBTRANSACTION_H
#define SSFM_SUBTRANSACTION_H

/* Returns NULL, or the error that has rolled `body` back, for the caller to free or throw again. */
extern ErrorData *try_in_subtransaction(void (*body)(void *), void *argument);

#endif

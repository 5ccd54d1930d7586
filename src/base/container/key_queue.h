/* A max-queue of items whose keys only rise, and stay under a known cap. */
#ifndef SSFM_KEY_QUEUE_H
#define SSFM_KEY_QUEUE_H

#include "base/base.h"

#define key_queue_create PER_WIDTH(key_queue_create)
#define key_queue_destroy PER_WIDTH(key_queue_destroy)
#define key_queue_update PER_WIDTH(key_queue_update)
#define key_queue_pop PER_WIDTH(key_queue_pop)

typedef struct KeyQueue KeyQueue;

extern KeyQueue *key_queue_create(int nitems, Weight cap);
extern void key_queue_destroy(KeyQueue *queue);

/* Tells the queue the present keys, by item, of some items. It skips those at the cap. */
extern void key_queue_update(KeyQueue *queue, const int *items, int count, const Weight *keys);

/* An item of the largest key under the cap, or -1. The caller then sets its key to the cap. */
extern int key_queue_pop(KeyQueue *queue, const Weight *keys);

#endif

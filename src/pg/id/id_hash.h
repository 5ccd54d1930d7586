/* Ids on the way to the dictionary. */
#ifndef SSFM_ID_HASH_H
#define SSFM_ID_HASH_H

#include "base/container/random.h"

#define ID_BATCH_SIZE 128
#define ID_BATCH_MAX_BYTES 56

typedef struct PendingId
{
	uint32 hash;
	int length;
	char bytes[ID_BATCH_MAX_BYTES];
} PendingId;

typedef union IdBatch
{
	int64 integers[ID_BATCH_SIZE];
	PendingId images[ID_BATCH_SIZE];
} IdBatch;

/* A word at a time. hash_bytes was among the costliest steps of reading text ids. */
static inline uint32
id_hash(const char *bytes, int length)
{
	uint64 hash = random_mix(length);
	uint64 word = 0;

	for (int at = 0; at + 8 < length; at += 8)
	{
		memcpy(&word, bytes + at, 8);
		hash = random_mix(hash + word);
	}
	if (length >= 8)
		memcpy(&word, bytes + length - 8, 8);
	else
		for (int at = 0; at < length; at++)
			word = word << 8 | (unsigned char) bytes[at];
	return (uint32) random_mix(hash + word);
}

#endif

/* A small hash map from codes to ints. All zero is the empty map. */
#ifndef SSFM_CODE_MAP_H
#define SSFM_CODE_MAP_H

#include "base/base.h"

typedef struct CodeEntry
{
	int key; /* the code plus one; 0 in a free slot */
	int value;
} CodeEntry;

typedef struct CodeMap
{
	CodeEntry *slots;
	uint32_t capacity;
	uint32_t count;
} CodeMap;

/* The code's value, which starts at 0. The pointer lasts until another code is added. */
extern int *code_map_at(CodeMap *map, int code);

/* The same, without adding the code. */
extern int code_map_get(const CodeMap *map, int code);

/* Fits TermOps.release, for a state that starts with a CodeMap. */
extern void code_map_release(void *map);

#endif

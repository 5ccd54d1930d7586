/* Memory for a run's arrays, on huge pages where the system offers them. */
#ifndef SSFM_ARENA_H
#define SSFM_ARENA_H

/* All that it holds is in `context`, and goes when that does. */
typedef struct Arena
{
	MemoryContext context;
	struct Slab *slabs;
	int64 untouched_bytes; /* allocated in `context`, but not backed by memory */
} Arena;

/* Like repalloc_huge, and `pointer` may be NULL. */
extern void *arena_resize(Arena *arena, void *pointer, size_t bytes);
extern void arena_free(Arena *arena, void *pointer);

/* What a resize will add to the context, leaving out slabs, which cost only once they are used. */
extern int64 arena_growth(const Arena *arena, void *pointer, size_t bytes);

/* What the slabs hold for reuse. arena_trim gives it back to the system. */
extern int64 arena_idle_bytes(const Arena *arena);
extern void arena_trim(Arena *arena);

#endif

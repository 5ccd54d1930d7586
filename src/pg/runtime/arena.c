/*
 * Each round of a solve frees a dozen arrays and allocates a dozen more. malloc gives
 * such blocks back to the kernel, and faulting them in again, a small page at a time,
 * can take longer than the solve. So blocks of middling size are cut from slabs, first
 * fit, and reused. Small blocks, and those big enough for huge pages of their own,
 * come straight from the memory context.
 */
#include "pg/server.h"

#include <sys/mman.h>
#include <unistd.h>

#include "pg/runtime/arena.h"

#define HUGE_PAGE_BYTES ((size_t) 2 << 20)
#define SLAB_BYTES (16 * HUGE_PAGE_BYTES)
#define LEAST_SLAB_BLOCK ((size_t) 128 << 10)
#define LEAST_OWN_BLOCK (SLAB_BYTES / 2)

/*
 * Blocks are rounded up to this, so that an array of n + 1 items mostly fits where one of n was.
 * It is no multiple of a page, which would put all arrays in the same cache sets.
 */
#define GRAIN_BYTES ((size_t) 65 * PG_CACHE_LINE_SIZE)

/* Slabs are counted, and given back, in pieces that are whole pages on any system. */
#define PIECE_BYTES ((size_t) 64 << 10)

typedef struct Extent
{
	size_t start;
	size_t end;
} Extent;

typedef struct Slab
{
	struct Slab *next;
	char *memory;
	bool touched[SLAB_BYTES / PIECE_BYTES];
	int nblocks;
	Extent blocks[SLAB_BYTES / LEAST_SLAB_BLOCK]; /* those in use, in order */
} Slab;

static bool
belongs_in_slab(size_t bytes)
{
	return bytes >= LEAST_SLAB_BLOCK && bytes < LEAST_OWN_BLOCK;
}

static size_t
in_grains(size_t bytes)
{
	return (bytes + GRAIN_BYTES - 1) / GRAIN_BYTES * GRAIN_BYTES;
}

static void *
on_huge_pages(char *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
	if (bytes >= LEAST_OWN_BLOCK)
	{
		size_t into_page = (uintptr_t) block % sysconf(_SC_PAGESIZE);

		(void) madvise(block - into_page, bytes + into_page, MADV_HUGEPAGE);
	}
#endif
	return block;
}

static Slab *
new_slab(Arena *arena)
{
	size_t bytes = SLAB_BYTES + HUGE_PAGE_BYTES;
	Slab *slab = MemoryContextAllocZero(arena->context, sizeof(Slab));
	char *block = MemoryContextAlloc(arena->context, bytes);

	slab->memory =
		on_huge_pages(block + HUGE_PAGE_BYTES - (uintptr_t) block % HUGE_PAGE_BYTES, SLAB_BYTES);
	arena->untouched_bytes += (int64) bytes;
	return slab;
}

/* Where the gap before block `index` ends. */
static size_t
gap_end(const Slab *slab, int index)
{
	return index < slab->nblocks ? slab->blocks[index].start : SLAB_BYTES;
}

static void *
place(Arena *arena, Slab *slab, int index, size_t start, size_t bytes)
{
	size_t end = start + in_grains(bytes);

	slab->blocks[index] = (Extent){start, end};
	for (size_t piece = start / PIECE_BYTES; piece * PIECE_BYTES < end; piece++)
	{
		arena->untouched_bytes -= slab->touched[piece] ? 0 : (int64) PIECE_BYTES;
		slab->touched[piece] = true;
	}
	return slab->memory + start;
}

static void *
allocate(Arena *arena, size_t bytes)
{
	if (!belongs_in_slab(bytes))
		return on_huge_pages(MemoryContextAllocHuge(arena->context, bytes), bytes);
	for (Slab **link = &arena->slabs;; link = &(*link)->next)
	{
		Slab *slab = *link != NULL ? *link : (*link = new_slab(arena));

		for (int index = 0; index <= slab->nblocks; index++)
		{
			size_t start = index > 0 ? slab->blocks[index - 1].end : 0;

			if (start + in_grains(bytes) > gap_end(slab, index))
				continue;
			memmove(&slab->blocks[index + 1], &slab->blocks[index],
			        (slab->nblocks++ - index) * sizeof(Extent));
			return place(arena, slab, index, start, bytes);
		}
	}
}

/* NULL if the block is not in a slab. */
static Slab *
find_block(const Arena *arena, const void *pointer, int *index)
{
	for (Slab *slab = arena->slabs; slab != NULL; slab = slab->next)
	{
		size_t start = (uintptr_t) pointer - (uintptr_t) slab->memory;

		if (start >= SLAB_BYTES)
			continue;
		for (*index = 0; slab->blocks[*index].start != start;)
			++*index;
		return slab;
	}
	return NULL;
}

void
arena_free(Arena *arena, void *pointer)
{
	int index;
	Slab *slab = find_block(arena, pointer, &index);

	if (slab == NULL)
		pfree(pointer);
	else
		memmove(&slab->blocks[index], &slab->blocks[index + 1],
		        (--slab->nblocks - index) * sizeof(Extent));
}

/* Counts the touched pieces that lie wholly between blocks, and gives them back if asked. */
static int64
idle_bytes_of(Slab *slab, bool release)
{
	int64 bytes = 0;

	for (int index = 0; index <= slab->nblocks; index++)
	{
		size_t first =
			index > 0 ? (slab->blocks[index - 1].end + PIECE_BYTES - 1) / PIECE_BYTES : 0;
		size_t end = gap_end(slab, index) / PIECE_BYTES;

		for (size_t piece = first; piece < end; piece++)
		{
			bytes += slab->touched[piece] ? (int64) PIECE_BYTES : 0;
			slab->touched[piece] &= !release;
		}
		if (release && first < end)
			(void) madvise(slab->memory + first * PIECE_BYTES, (end - first) * PIECE_BYTES,
			               MADV_DONTNEED);
	}
	return bytes;
}

int64
arena_idle_bytes(const Arena *arena)
{
	int64 bytes = 0;

	for (Slab *slab = arena->slabs; slab != NULL; slab = slab->next)
		bytes += idle_bytes_of(slab, false);
	return bytes;
}

void
arena_trim(Arena *arena)
{
	for (Slab *slab = arena->slabs; slab != NULL; slab = slab->next)
		arena->untouched_bytes += idle_bytes_of(slab, true);
}

int64
arena_growth(const Arena *arena, void *pointer, size_t bytes)
{
	int index;

	if (belongs_in_slab(bytes))
		return 0;
	if (pointer == NULL || find_block(arena, pointer, &index) != NULL)
		return (int64) bytes;
	return (int64) bytes - (int64) GetMemoryChunkSpace(pointer);
}

void *
arena_resize(Arena *arena, void *pointer, size_t bytes)
{
	int index;

	if (pointer == NULL)
		return allocate(arena, bytes);

	Slab *slab = find_block(arena, pointer, &index);

	if (slab == NULL && !belongs_in_slab(bytes))
		return on_huge_pages(repalloc_huge(pointer, bytes), bytes);
	if (slab != NULL && belongs_in_slab(bytes) &&
	    slab->blocks[index].start + in_grains(bytes) <= gap_end(slab, index + 1))
		return place(arena, slab, index, slab->blocks[index].start, bytes);

	size_t old_bytes = slab != NULL ? slab->blocks[index].end - slab->blocks[index].start
	                                : GetMemoryChunkSpace(pointer);

	/* A chunk's space counts its header too, so make sure that there is that much to copy. */
	if (slab == NULL)
		pointer = repalloc_huge(pointer, Min(bytes, old_bytes));

	void *moved = memcpy(allocate(arena, bytes), pointer, Min(bytes, old_bytes));

	arena_free(arena, pointer);
	return moved;
}

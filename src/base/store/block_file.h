/* A series of blocks of bytes, in a temporary file or in memory, and the numbers packed in them. */
#ifndef SSFM_BLOCK_FILE_H
#define SSFM_BLOCK_FILE_H

#include "base/host.h"

/* What a search may take. All zero is any amount. */
typedef struct Room
{
	int64_t bytes;        /* for what it works on at a time */
	bool packs_in_memory; /* there is enough beside those for the rest, which needs no file */
} Room;

/* Set `in_memory`, and zero the rest. */
typedef struct BlockFile
{
	bool in_memory;
	HostFile *file;
	int64_t nblocks;
	union
	{
		int64_t end;    /* its offset in the file */
		uint8_t *bytes; /* in memory */
	} * blocks;
	size_t capacity;
} BlockFile;

/* Holds one block on its way in or out. All zero is empty. */
typedef struct BlockBuffer
{
	uint8_t *bytes;
	size_t capacity;
} BlockBuffer;

/* Room for a block of up to `size` bytes. A word past the end may be touched. */
extern uint8_t *block_buffer_reserve(BlockBuffer *buffer, size_t size);

extern void block_file_append(BlockFile *file, const BlockBuffer *buffer, size_t size);

/* The bytes last until the buffer is used again. */
extern const uint8_t *block_file_read(const BlockFile *file, int64_t index, BlockBuffer *buffer);

/* For a block that will not be read again. */
extern void block_file_discard(BlockFile *file, int64_t index);

/* Leaves it empty. */
extern void block_file_close(BlockFile *file);

/* The bytes that numbers take, if `bits` has each bit that is set in one of them. */
static inline uint8_t
packed_width(uint64_t bits)
{
	return (uint8_t) (8 - __builtin_clzll(bits | 1) / 8);
}

static inline uint64_t
low_byte_first(uint64_t number)
{
	return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(number) : number;
}

static inline uint8_t *
pack_number(uint8_t *at, uint64_t number, int width)
{
	number = low_byte_first(number);
	memcpy(at, &number, sizeof(number));
	return at + width;
}

static inline uint64_t
unpack_number(const uint8_t *at, int width)
{
	uint64_t word;

	memcpy(&word, at, sizeof(word));
	return low_byte_first(word) & UINT64_MAX >> (64 - 8 * width);
}

#endif

/* The temporary file is made for the first block. */
#include "base/store/block_file.h"

uint8_t *
block_buffer_reserve(BlockBuffer *buffer, size_t size)
{
	RESERVE(buffer->bytes, buffer->capacity, size + sizeof(uint64_t));
	return buffer->bytes;
}

static int64_t
start_of(const BlockFile *file, int64_t index)
{
	return index > 0 ? file->blocks[index - 1].end : 0;
}

void
block_file_append(BlockFile *file, const BlockBuffer *buffer, size_t size)
{
	RESERVE(file->blocks, file->capacity, file->nblocks + 1);
	if (file->in_memory)
		file->blocks[file->nblocks].bytes = host_copy(buffer->bytes, size + sizeof(uint64_t), 1);
	else
	{
		int64_t start = start_of(file, file->nblocks);

		if (file->file == NULL)
			file->file = host_file_create();
		host_file_write(file->file, start, buffer->bytes, size);
		file->blocks[file->nblocks].end = start + (int64_t) size;
	}
	file->nblocks++;
}

const uint8_t *
block_file_read(const BlockFile *file, int64_t index, BlockBuffer *buffer)
{
	if (file->in_memory)
		return file->blocks[index].bytes;

	size_t size = file->blocks[index].end - start_of(file, index);

	host_file_read(file->file, start_of(file, index), block_buffer_reserve(buffer, size), size);
	return buffer->bytes;
}

void
block_file_discard(BlockFile *file, int64_t index)
{
	if (!file->in_memory)
		return;
	host_free(file->blocks[index].bytes);
	file->blocks[index].bytes = NULL;
}

void
block_file_close(BlockFile *file)
{
	for (int64_t index = 0; file->in_memory && index < file->nblocks; index++)
	{
		host_tick(16);
		block_file_discard(file, index);
	}
	if (file->file != NULL)
		host_file_close(file->file);
	host_free(file->blocks);
	*file = (BlockFile){0};
}

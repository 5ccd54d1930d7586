/*
 * A block has a header, and then for each arc the step from the last key, and its weight without
 * the zero bits that all end in. Each takes as many bytes as the largest in the block, which makes
 * about four for an arc of a small weight.
 */
#include "base/store/arc_file.h"

#include "base/container/random.h"

typedef struct BlockHeader
{
	uint64_t first_key;
	int count;
	uint8_t step_bytes;
	uint8_t weight_bytes;
	uint16_t shift;
} BlockHeader;

static inline void
reserve_arcs(ArcBlock *block, int count)
{
	if ((size_t) count <= block->capacity)
		return;
	RESERVE(block->arcs, block->capacity, count);
	block->tails = host_resize(block->tails, block->capacity, sizeof(int));
}

ArcFile *
arc_file_create(int n, bool in_memory, int block_arcs, bool has_whole_rows)
{
	ArcFile file = {{in_memory}, n, head_bits_for(n), 0, block_arcs, has_whole_rows};

	return host_copy(&file, 1, sizeof(file));
}

static inline uint64_t
pending_key(const ArcFile *file, int index)
{
	return arc_key(file->head_bits, file->pending.tails[index], file->pending.arcs[index].head);
}

static void
write_block(ArcFile *file)
{
	ArcBlock *block = &file->pending;
	uint64_t steps = 0;
	uint64_t weights = block->arcs[0].weight;

	for (int i = 1; i < block->count; i++)
	{
		steps |= pending_key(file, i) - pending_key(file, i - 1);
		weights |= block->arcs[i].weight;
	}

	int shift = __builtin_ctzll(weights);
	BlockHeader header = {pending_key(file, 0), block->count, packed_width(steps),
	                      packed_width(weights >> shift), shift};
	size_t size =
		sizeof(header) + (size_t) block->count * (header.step_bytes + header.weight_bytes);

	host_tick(block->count);
	memcpy(block_buffer_reserve(&block->buffer, size), &header, sizeof(header));

	uint8_t *at = block->buffer.bytes + sizeof(header);

	for (int i = 0; i < block->count; i++)
	{
		at = pack_number(at, pending_key(file, i) - pending_key(file, GREATER(i - 1, 0)),
		                 header.step_bytes);
		at = pack_number(at, block->arcs[i].weight >> shift, header.weight_bytes);
	}
	block_file_append(&file->blocks, &block->buffer, size);
	file->narcs += block->count;
	block->count = 0;
}

void
arc_file_append(ArcFile *file, uint64_t key, Weight weight)
{
	ArcBlock *block = &file->pending;
	int tail = (int) (key >> file->head_bits);
	int head = (int) (key - arc_key(file->head_bits, tail, 0));
	bool is_same_row = block->count > 0 && block->tails[block->count - 1] == tail;

	ASSERT(weight > 0 && tail < file->n && head < file->n);
	if (is_same_row && block->arcs[block->count - 1].head == head)
	{
		block->arcs[block->count - 1].weight += weight;
		return;
	}
	if (block->count >= file->block_arcs && !(is_same_row && file->has_whole_rows))
		write_block(file);
	reserve_arcs(block, block->count + 1);
	block->tails[block->count] = tail;
	block->arcs[block->count++] = (Arc){weight, head};
}

ArcFile *
arc_file_finish(ArcFile *file)
{
	if (file->pending.count > 0)
		write_block(file);
	arc_block_free(&file->pending);
	return file;
}

void
arc_file_read(const ArcFile *file, int64_t index, ArcBlock *block)
{
	const uint8_t *at = block_file_read(&file->blocks, index, &block->buffer);
	int head_bits = file->head_bits;
	BlockHeader header;

	memcpy(&header, at, sizeof(header));
	at += sizeof(header);
	reserve_arcs(block, block->count = header.count);
	host_tick(header.count);

	uint64_t key = header.first_key;
	int *tails = block->tails;
	Arc *arcs = block->arcs;

	for (int i = 0; i < header.count; i++, at += header.step_bytes + header.weight_bytes)
	{
		key += unpack_number(at, header.step_bytes);
		tails[i] = (int) (key >> head_bits);
		arcs[i] = (Arc){(Weight) unpack_number(at + header.step_bytes, header.weight_bytes)
		                    << header.shift,
		                (int) (key & (arc_key(head_bits, 1, 0) - 1))};
	}
}

void
arc_block_free(ArcBlock *block)
{
	host_free(block->tails);
	host_free(block->arcs);
	host_free(block->buffer.bytes);
	*block = (ArcBlock){0};
}

void
arc_file_close(ArcFile *file)
{
	block_file_close(&file->blocks);
	host_free(file);
}

RowReader
rows_in_order(const ArcFile *file)
{
	ASSERT(file->has_whole_rows);
	return (RowReader){.file = file, .blocks = identity_array(arc_file_blocks(file))};
}

RowReader
rows_at_random(const ArcFile *file, uint64_t seed)
{
	RowReader rows = rows_in_order(file);

	rows.seed = seed;
	rows.shuffles = true;
	random_shuffle(&rows.seed, rows.blocks, arc_file_blocks(file));
	return rows;
}

static void
read_next_block(RowReader *rows)
{
	const ArcBlock *block = &rows->block;
	int count = 1;

	arc_file_read(rows->file, rows->blocks[rows->nread++], &rows->block);
	RESERVE(rows->starts, rows->capacity, block->count + 1);
	rows->starts[0] = 0;
	for (int at = 1; at < block->count; at++)
	{
		rows->starts[count] = at;
		count += block->tails[at - 1] != block->tails[at];
	}
	rows->starts[count] = block->count;
	rows->left = host_resize(rows->left, count, sizeof(int));
	for (rows->nleft = 0; count > 0;)
		rows->left[rows->nleft++] = --count;
	if (rows->shuffles)
		random_shuffle(&rows->seed, rows->left, rows->nleft);
}

bool
rows_next(RowReader *rows)
{
	const ArcBlock *block = &rows->block;

	while (rows->nleft == 0)
	{
		if (rows->nread == arc_file_blocks(rows->file))
		{
			rows_stop(rows);
			return false;
		}
		read_next_block(rows);
	}

	const int *start = &rows->starts[rows->left[--rows->nleft]];

	rows->vertex = block->tails[start[0]];
	rows->arcs = block->arcs + start[0];
	rows->count = start[1] - start[0];
	host_tick(rows->count);
	return true;
}

void
rows_stop(RowReader *rows)
{
	arc_block_free(&rows->block);
	host_free(rows->blocks);
	host_free(rows->starts);
	host_free(rows->left);
	*rows = (RowReader){-1, .file = rows->file, .nread = arc_file_blocks(rows->file)};
}

/* A chunk has a header, the pins and mantissas in as few bytes as they need, and then the rest. */
#include "pg/server.h"

#include "pg/input/spill.h"

typedef struct ChunkHeader
{
	int nedges;
	int nweights;
	int nexponents;
	int nlarge;
	int pin_width;
	int mantissa_width;
} ChunkHeader;

/* Fills the chunk's weights, which then need no other part of the list. */
static void
copy_weights(Spill *spill, const DecimalList *from, int first, int count)
{
	DecimalList *weights = &spill->chunk.weights;

	weights->count = weights->nlarge = 0;
	for (int edge = first; edge < first + count && from->count > 0; edge++)
	{
		Decimal weight = decimal_list_get(from, edge);

		spill->nlong += weight.longer != NULL;
		decimal_list_append(weights, &weight);
	}
	spill->nlarge += (int64) weights->nlarge;
}

static uint8 *
put_bytes(uint8 *at, const void *bytes, size_t size)
{
	return size > 0 ? (uint8 *) memcpy(at, bytes, size) + size : at;
}

static void
write_chunk(Spill *spill, const int *pins, int nedges)
{
	const DecimalList *weights = &spill->chunk.weights;
	uint64 pin_bits = 0;
	uint64 mantissa_bits = 0;

	for (int i = 0; i < 2 * nedges; i++)
		pin_bits |= pins[i];
	for (size_t i = 0; i < weights->count; i++)
		mantissa_bits |= weights->mantissas[i];

	ChunkHeader header = {nedges,
	                      (int) weights->count,
	                      weights->exponents != NULL ? (int) weights->count : 0,
	                      (int) weights->nlarge,
	                      packed_width(pin_bits),
	                      packed_width(mantissa_bits)};
	size_t most =
		sizeof(header) + (size_t) nedges * SPILL_BYTES_AN_EDGE + header.nlarge * sizeof(Decimal);
	uint8 *at = put_bytes(block_buffer_reserve(&spill->buffer, most), &header, sizeof(header));

	for (int i = 0; i < 2 * nedges; i++)
		at = pack_number(at, pins[i], header.pin_width);
	for (int i = 0; i < header.nweights; i++)
		at = pack_number(at, weights->mantissas[i], header.mantissa_width);
	at = put_bytes(at, weights->exponents, header.nexponents * sizeof(int16));
	at = put_bytes(at, weights->large, header.nlarge * sizeof(Decimal));
	block_file_append(&spill->chunks, &spill->buffer, at - spill->buffer.bytes);
}

void
spill_write(Spill *spill, const Weighted *edges)
{
	if (spill->chunk.network.pins == NULL)
	{
		spill->chunk.network.pins = NEW_ARRAY(int, 2 * (size_t) SPILL_CHUNK_EDGES);
		spill->chunk.weights = decimal_list_with_room(SPILL_CHUNK_EDGES);
	}
	spill->has_weights |= edges->weights.count > 0;
	spill->nedges += edges->network.nedges;
	for (int first = 0; first < edges->network.nedges; first += SPILL_CHUNK_EDGES)
	{
		int count = Min(edges->network.nedges - first, SPILL_CHUNK_EDGES);

		host_tick(count);
		copy_weights(spill, &edges->weights, first, count);
		write_chunk(spill, edges->network.pins + 2 * (size_t) first, count);
	}
}

/* The chunk's arrays have grown to fit each one as it was written. */
const Weighted *
spill_read(Spill *spill, int64 index)
{
	const uint8 *at = block_file_read(&spill->chunks, index, &spill->buffer);
	Weighted *batch = &spill->batch;
	ChunkHeader header;

	memcpy(&header, at, sizeof(header));
	at += sizeof(header);
	host_tick(header.nedges);
	*batch = spill->chunk;
	batch->network.nedges = header.nedges;
	batch->weights.count = header.nweights;
	if (header.nexponents == 0)
		batch->weights.exponents = NULL;
	for (int i = 0; i < 2 * header.nedges; i++, at += header.pin_width)
		batch->network.pins[i] = (int) unpack_number(at, header.pin_width);
	for (int i = 0; i < header.nweights; i++, at += header.mantissa_width)
		batch->weights.mantissas[i] = (int64) unpack_number(at, header.mantissa_width);
	put_bytes((uint8 *) batch->weights.exponents, at, header.nexponents * sizeof(int16));
	put_bytes((uint8 *) batch->weights.large, at + header.nexponents * sizeof(int16),
	          header.nlarge * sizeof(Decimal));
	return batch;
}

void
spill_close(Spill *spill)
{
	block_file_close(&spill->chunks);
	host_free(spill->buffer.bytes);
	weighted_free(&spill->chunk);
	*spill = (Spill){0};
}

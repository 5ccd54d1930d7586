/* The file is a series of chunks, each a header and then the arrays as they are in memory. */
#include "pg/server.h"

#include "storage/buffile.h"

#include "pg/input/spill.h"
#include "pg/runtime/run.h"

typedef struct ChunkHeader
{
	int nedges;
	int nweights;
	int nexponents;
	int nlarge;
} ChunkHeader;

typedef void (*Transfer)(BufFile *file, void *data, size_t size);

static void
write_bytes(BufFile *file, void *data, size_t size)
{
	BufFileWrite(file, data, size);
}

static void
read_bytes(BufFile *file, void *data, size_t size)
{
	if (BufFileRead(file, data, size) != size)
		ereport(ERROR, errcode(ERRCODE_IO_ERROR),
		        errmsg("could not read the edges back from a temporary file"));
}

static void
transfer_arrays(Spill *spill, const ChunkHeader *header, Transfer transfer)
{
	DecimalList *weights = &spill->chunk.weights;

	host_tick(header->nedges);
	transfer(spill->file, spill->chunk.network.pins, 2 * sizeof(int) * header->nedges);
	transfer(spill->file, weights->mantissas, header->nweights * sizeof(int64));
	transfer(spill->file, weights->exponents, header->nexponents * sizeof(int16));
	transfer(spill->file, weights->large, header->nlarge * sizeof(Decimal));
}

static void
open_file(Spill *spill)
{
	MemoryContext outer = MemoryContextSwitchTo(current_run->context);

	spill->file = BufFileCreateTemp(false);
	spill->chunk.network.pins = NEW_ARRAY(int, 2 * (size_t) SPILL_CHUNK_EDGES);
	spill->chunk.weights = decimal_list_with_room(SPILL_CHUNK_EDGES);
	MemoryContextSwitchTo(outer);
}

void
spill_write(Spill *spill, const Weighted *edges)
{
	DecimalList *weights = &spill->chunk.weights;

	if (spill->file == NULL)
		open_file(spill);
	spill->has_weights |= edges->weights.count > 0;
	for (int first = 0; first < edges->network.nedges; first += SPILL_CHUNK_EDGES)
	{
		int count = Min(edges->network.nedges - first, SPILL_CHUNK_EDGES);

		memcpy(spill->chunk.network.pins, edges->network.pins + 2 * (size_t) first,
		       2 * sizeof(int) * count);
		weights->count = weights->nlarge = 0;
		for (int edge = first; edge < first + count && edges->weights.count > 0; edge++)
		{
			Decimal weight = decimal_list_get(&edges->weights, edge);

			spill->nlong += weight.longer != NULL;
			decimal_list_append(weights, &weight);
		}

		ChunkHeader header = {count, (int) weights->count,
		                      weights->exponents != NULL ? (int) weights->count : 0,
		                      (int) weights->nlarge};

		write_bytes(spill->file, &header, sizeof(header));
		transfer_arrays(spill, &header, write_bytes);
		spill->nchunks++;
		spill->nedges += count;
	}
}

/* The buffer has grown to fit each chunk as it was written. This ends where writing goes on. */
void
spill_replay(Spill *spill, EdgeVisitor visit, void *context)
{
	if (spill->file != NULL && BufFileSeek(spill->file, 0, 0, SEEK_SET) != 0)
		ereport(ERROR, errcode(ERRCODE_IO_ERROR), errmsg("could not rewind a temporary file"));
	for (int64 i = 0; i < spill->nchunks; i++)
	{
		ChunkHeader header;
		Weighted chunk = spill->chunk;

		read_bytes(spill->file, &header, sizeof(header));
		transfer_arrays(spill, &header, read_bytes);
		chunk.network.nedges = header.nedges;
		chunk.weights.count = header.nweights;
		if (header.nexponents == 0)
			chunk.weights.exponents = NULL;
		visit(context, &chunk);
	}
}

void
spill_close(Spill *spill)
{
	if (spill->file != NULL)
		BufFileClose(spill->file);
	weighted_free(&spill->chunk);
	*spill = (Spill){0};
}

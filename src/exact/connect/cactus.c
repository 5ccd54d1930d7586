/*
 * Takes the sides that avoid one root. Each vertex in turn sends one unit more than the least cut
 * to the root set, and then joins it. If the flow is blocked, the sides that hold the vertex are
 * unions of blocks, and any other side is such a union too, or lies in one block, or in none.
 * So each block becomes a cell, to be searched with all else as its root set.
 *
 * A cell's first source is drawn at random, which keeps the nesting of cells shallow.
 */
#include "exact/connect/cactus.h"

#include "exact/connect/blocks.h"
#include "exact/cut/heavy_edges.h"
#include "exact/sweep/sources.h"

/* Positions in the order. */
typedef struct Cell
{
	int start;
	int size;
} Cell;

typedef struct Builder
{
	const Graph *graph;
	Weight least;
	Paths flow;
	Side blocks;
	Cactus cactus;
	size_t run_capacity;
	size_t bound_capacity;
	int nbounds;
	int *place;    /* by vertex of the side in hand */
	int *block_of; /* by vertex: one more than its block in that side, or 0 */
	Cell *cells;   /* a stack */
	int ncells;
	int *region; /* the vertices of the cell in hand */
	int filled;  /* its next free position */
	Sources sources;
	uint64_t seed;
} Builder;

static void
add_bound(Builder *builder, int position)
{
	RESERVE(builder->cactus.runs.items, builder->bound_capacity, builder->nbounds + 1);
	builder->cactus.runs.items[builder->nbounds++] = position;
}

static void
end_run(Builder *builder)
{
	Cactus *cactus = &builder->cactus;
	int first = cactus->runs.first[cactus->nruns];

	if (builder->nbounds - first > 2)
		sort_ints(cactus->runs.items + first, builder->nbounds - first);
	RESERVE(cactus->runs.first, builder->run_capacity, cactus->nruns + 2);
	cactus->runs.first[++cactus->nruns] = builder->nbounds;
}

static void
add_side(Builder *builder, int start, int end)
{
	add_bound(builder, start);
	add_bound(builder, end);
	end_run(builder);
}

/*
 * The blocks so far lie from `left` to `right`. They end in two pieces of the open cycle, if
 * any.
 */
typedef struct Layout
{
	int left;
	int left_inner;
	int right_inner;
	int right;
	bool has_cycle;
} Layout;

typedef struct Attachment
{
	Weight value;
	Weight to_left;
	Weight to_right;
} Attachment;

static Attachment
attachment_of_block(const Builder *builder, const Layout *layout, int block)
{
	const Graph *graph = builder->graph;
	const Side *blocks = &builder->blocks;
	Attachment attachment = {0};

	for (int at = blocks->ends[block - 1]; at < blocks->ends[block]; at++)
	{
		int v = blocks->vertices[at];

		host_tick(1 + graph_arc_count(graph, v));
		for (const Arc *arc = graph->arcs + graph->first[v];
		     arc < graph->arcs + graph->first[v + 1]; arc++)
		{
			int other = builder->block_of[arc->head] - 1;

			attachment.value += other != block ? arc->weight : 0;
			if (other < 0 || other >= block)
				continue;
			attachment.to_left += builder->place[arc->head] < layout->left_inner ? arc->weight : 0;
			attachment.to_right +=
				builder->place[arc->head] >= layout->right_inner ? arc->weight : 0;
		}
	}
	return attachment;
}

static void
close_cycle(Builder *builder, Layout *layout)
{
	if (layout->has_cycle)
		end_run(builder);
	*layout = (Layout){layout->left, layout->right, layout->left, layout->right};
}

/*
 * A block that is a side itself has half its value on the blocks before it. If all of that is on
 * one end of the open cycle, it lengthens the cycle. Returns where the block starts.
 */
static int
lay_block(Builder *builder, Layout *layout, int block)
{
	int size = builder->blocks.ends[block] - builder->blocks.ends[block - 1];
	Attachment attachment = attachment_of_block(builder, layout, block);
	bool is_side = attachment.value == builder->least;
	bool goes_left = is_side && layout->has_cycle && 2 * attachment.to_left == builder->least;

	if (!goes_left && !(is_side && 2 * attachment.to_right == builder->least))
		close_cycle(builder, layout);
	if (!is_side)
	{
		layout->left_inner = layout->right += size;
		add_side(builder, layout->left, layout->right);
		return layout->right - size;
	}
	if (!layout->has_cycle)
	{
		add_bound(builder, layout->left);
		add_bound(builder, layout->right);
		layout->has_cycle = true;
	}
	if (goes_left)
	{
		layout->left_inner = layout->left;
		add_bound(builder, layout->left -= size);
		return layout->left;
	}
	layout->right_inner = layout->right;
	add_bound(builder, layout->right += size);
	return layout->right_inner;
}

/*
 * Positions count from the first block at first. The source has joined the root, and is in
 * no cell.
 */
static void
lay_out_blocks(Builder *builder)
{
	const Side *blocks = &builder->blocks;
	Layout layout = {0, blocks->ends[0], 0, blocks->ends[0]};
	int first_bound = builder->nbounds;
	int first_cell = builder->ncells;

	add_side(builder, 0, blocks->ends[0]);
	for (int block = 0, at = 0; block < blocks->count; block++)
	{
		int size = blocks->ends[block] - at;

		for (int i = 0; i < size; i++)
			builder->block_of[blocks->vertices[at + i]] = block + 1;

		int start = block == 0 ? 0 : lay_block(builder, &layout, block);

		host_tick(size);
		for (int i = 0; i < size; i++)
			builder->place[blocks->vertices[at++]] = start + i;
		if (block > 0 || size > 1)
			builder->cells[builder->ncells++] =
				block == 0 ? (Cell){1, size - 1} : (Cell){start, size};
	}
	close_cycle(builder, &layout);

	int shift = builder->filled - layout.left;

	for (int i = first_bound; i < builder->nbounds; i++)
		builder->cactus.runs.items[i] += shift;
	for (int i = first_cell; i < builder->ncells; i++)
		builder->cells[i].start += shift;
	for (int at = 0; at < blocks->size; at++)
	{
		int v = blocks->vertices[at];

		host_tick_at(at);
		builder->cactus.order[builder->place[v] + shift] = v;
		builder->block_of[v] = 0;
		paths_close(&builder->flow, v);
	}
	builder->filled += blocks->size;
}

static void
open_cell(Builder *builder, Cell cell)
{
	const Graph *graph = builder->graph;
	Paths *flow = &builder->flow;

	memcpy(builder->region, builder->cactus.order + cell.start, cell.size * sizeof(int));
	paths_open(flow, builder->region, cell.size, builder->least + 1);
	for (int i = 0; i < cell.size; i++)
	{
		int v = builder->region[i];

		host_tick(1 + graph_arc_count(graph, v));
		for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
			if (!paths_is_open(flow, graph->arcs[a].head))
				paths_add_drain(flow, v, graph->arcs[a].weight);
	}
	sources_start(&builder->sources, builder->region, cell.size);
	sources_detour(&builder->sources);
	builder->filled = cell.start;
}

static void
search_cell(Builder *builder, Cell cell)
{
	Sources *sources = &builder->sources;
	int source;

	open_cell(builder, cell);
	while (builder->filled < cell.start + cell.size)
	{
		Turn turn = sources_next(sources, &source);

		ASSERT(turn != TURN_NONE);
		if (turn == TURN_READY || sources_push(sources, source, builder->least + 1) == FLOW_ARRIVED)
		{
			builder->cactus.order[builder->filled++] = source;
			sources_absorb(sources, source, builder->least);
			continue;
		}
		blocks_find(&builder->blocks, &builder->flow);
		lay_out_blocks(builder);
		for (int at = 0; at < builder->blocks.size; at++)
			sources_absorb(sources, builder->blocks.vertices[at], builder->least);
	}
}

/* The heaviest vertex is the root. */
static Cactus
cactus_of_graph(const Graph *graph, Weight least)
{
	int n = graph->n;
	Builder builder = {graph,
	                   least,
	                   paths_create(graph, n),
	                   blocks_create(n),
	                   {n, identity_array(n)},
	                   .place = NEW_ARRAY(int, n),
	                   .block_of = NEW_ZEROED(int, n),
	                   .cells = NEW_ARRAY(Cell, n),
	                   .region = NEW_ARRAY(int, n)};
	int root = 0;

	for (int v = 0; v < n; v++)
		root = graph->degree[v] > graph->degree[root] ? v : root;
	builder.sources = (Sources){&builder.flow, &builder.seed};
	builder.cactus.order[root] = 0;
	builder.cactus.order[0] = root;
	RESERVE(builder.cactus.runs.first, builder.run_capacity, 1);
	builder.cactus.runs.first[0] = 0;
	builder.cells[builder.ncells++] = (Cell){1, n - 1};
	for (int nsettled = 0; builder.ncells > 0; nsettled++)
	{
		Cell cell = builder.cells[--builder.ncells];

		host_progress("listing", LESSER((double) nsettled / n, 1), NULL);
		if (cell.size > 1)
			search_cell(&builder, cell);
		else if (graph->degree[builder.cactus.order[cell.start]] == least)
			add_side(&builder, cell.start, cell.start + 1);
		host_tick(1);
	}
	sources_destroy(&builder.sources);
	paths_destroy(&builder.flow);
	blocks_destroy(&builder.blocks);
	host_free(builder.place);
	host_free(builder.block_of);
	host_free(builder.cells);
	host_free(builder.region);
	return builder.cactus;
}

/* No minimum cut has an edge that is heavier than itself. `label` gets each vertex's class. */
static Graph *
without_heavy_edges(const Network *network, Weight least, int *label)
{
	int nclasses = 0;

	for (int edge = 0; edge < network->nedges && network->weights != NULL; edge++)
	{
		host_tick_at(edge);
		if (network->weights[edge] > least)
			join_roots(label, network->pins[2 * (size_t) edge],
			           network->pins[2 * (size_t) edge + 1]);
	}
	for (int v = 0; v < network->nvertices; v++)
		label[v] = label[v] == v ? nclasses++ : label[label[v]];
	if (nclasses == network->nvertices)
		return graph_from_network(network);
	return graph_between_classes(network, label, nclasses);
}

Cactus
cactus_build(const Network *graph, Wide least)
{
	if (needs_wide_build(graph))
		return cactus_build_wide(graph, least);

	int *label = identity_array(graph->nvertices);
	Graph *merged = without_heavy_edges(graph, (Weight) least, label);
	Cactus cactus = cactus_of_graph(merged, (Weight) least);
	int *position = NEW_ARRAY(int, cactus.n);

	graph_destroy(merged);
	for (int at = 0; at < cactus.n; at++)
		position[cactus.order[at]] = at;
	for (int v = 0; v < graph->nvertices; v++)
	{
		host_tick_at(v);
		label[v] = position[label[v]];
	}

	Buckets classes = buckets_by_label(label, graph->nvertices, cactus.n);

	for (int i = 0; i < cactus.runs.first[cactus.nruns]; i++)
		cactus.runs.items[i] = classes.first[cactus.runs.items[i]];
	host_free(cactus.order);
	host_free(classes.first);
	host_free(position);
	host_free(label);
	cactus.n = graph->nvertices;
	cactus.order = classes.items;
	return cactus;
}

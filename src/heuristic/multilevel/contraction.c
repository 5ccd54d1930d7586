/* Merges parallel arcs and equal nets, and adds up what the vertices hold. */
#include "heuristic/multilevel/contraction.h"

#include "base/container/random.h"
#include "base/graph/contract.h"
#include "base/store/arc_sorter.h"
#include "heuristic/multilevel/rating_map.h"

/* The nets' images, each sorted, with their hashes. */
typedef struct Images
{
	int *pins;
	int *first;
	Net *costs;
	Keyed *by_hash;
	int count;
} Images;

static Images
find_images(const Level *level, const int *label, int n)
{
	const Network *nets = &level->nets;
	Images images = {NEW_ARRAY(int, nets->first_pin[nets->nedges] + 1),
	                 NEW_ZEROED(int, nets->nedges + 1), NEW_ARRAY(Net, nets->nedges),
	                 NEW_ARRAY(Keyed, nets->nedges)};
	int *latest_net = NEW_ZEROED(int, nets->nedges > 0 ? n + 1 : 0);

	for (int net = 0; net < nets->nedges; net++)
	{
		int *pins = images.pins + images.first[images.count];
		uint64_t hash = 0;
		int size = contract_net(nets, net, label, n, latest_net, pins);

		level_spend(level, 3 * (int64_t) (nets->first_pin[net + 1] - nets->first_pin[net]));
		sort_ints(pins, size);
		if (size < 2)
			continue;
		for (int i = 0; i < size; i++)
			hash += random_mix(pins[i] + 1);
		images.costs[images.count] = level->costs[net];

		/* The first pin leads, which keeps nets near their vertices. */
		images.by_hash[images.count] = (Keyed){(uint64_t) pins[0] << 32 | hash >> 32, images.count};
		images.first[images.count + 1] = images.first[images.count] + size;
		images.count++;
	}
	host_free(latest_net);
	return images;
}

static int
compare_images(int left, int right, void *context)
{
	const Images *images = context;
	int size = images->first[left + 1] - images->first[left];
	int order = size - (images->first[right + 1] - images->first[right]);

	for (int i = 0; i < size && order == 0; i++)
		order = images->pins[images->first[left] + i] - images->pins[images->first[right] + i];
	return order;
}

/* In an order that depends on their pins alone, with equal ones side by side. */
static int *
sort_images(Images *images)
{
	int *order = NEW_ARRAY(int, images->count);

	sort_keyed(images->by_hash, images->count);
	for (int i = 0, run = 0; i < images->count; i++)
	{
		host_tick(2);
		order[i] = images->by_hash[i].item;
		if (i + 1 < images->count && images->by_hash[i + 1].key == images->by_hash[i].key)
			continue;
		if (i > run)
			sort_items(order + run, i + 1 - run, compare_images, images);
		run = i + 1;
	}
	return order;
}

/* Returns the nets that are down to two pins, as a graph. */
static Network
contract_nets(const Level *from, Level *to, const int *label)
{
	Images images = find_images(from, label, to->n);
	int *order = sort_images(&images);
	Network pairs = {to->n, .pins = NEW_ARRAY(int, 2 * (size_t) images.count),
	                 .weights = NEW_ARRAY(Weight, images.count)};
	Network *nets = &to->nets;

	*nets = (Network){to->n, .pins = NEW_ARRAY(int, images.first[images.count]),
	                  .first_pin = NEW_ZEROED(int, images.count + 1)};
	to->costs = NEW_ZEROED(Net, images.count);
	for (int i = 0; i < images.count; i++)
	{
		const int *pins = images.pins + images.first[order[i]];
		int size = images.first[order[i] + 1] - images.first[order[i]];
		Net cost = images.costs[order[i]];

		level_spend(from, size);
		if (size == 2)
		{
			network_add_edge(&pairs, pins[0], pins[1], cost.per_part + cost.once);
			continue;
		}
		if (i == 0 || compare_images(order[i - 1], order[i], &images) != 0)
		{
			memcpy(nets->pins + nets->first_pin[nets->nedges], pins, size * sizeof(int));
			nets->first_pin[nets->nedges + 1] = nets->first_pin[nets->nedges] + size;
			nets->nedges++;
		}
		to->costs[nets->nedges - 1].per_part += cost.per_part;
		to->costs[nets->nedges - 1].once += cost.once;
	}
	to->incidence = network_incidence(nets);
	host_free(images.pins);
	host_free(images.first);
	host_free(images.costs);
	host_free(images.by_hash);
	host_free(order);
	return pairs;
}

static void
contract_contents(const Level *from, Level *to, const Buckets *classes)
{
	const Buckets *elements = &from->elements;

	if (elements->first != NULL)
		to->elements =
			(Buckets){NEW_ZEROED(int, to->n + 1), NEW_ARRAY(int, elements->first[from->n])};
	to->pinned = from->pinned != NULL ? filled_array(to->n, NO_PART) : NULL;
	for (int merged = 0, count = 0; merged < to->n; merged++)
	{
		for (int at = classes->first[merged]; at < classes->first[merged + 1]; at++)
		{
			int v = classes->items[at];

			level_spend(from, to->nloads);
			for (int load = 0; load < to->nloads; load++)
				to->loads[(size_t) merged * to->nloads + load] += level_loads(from, v)[load];
			ASSERT(!level_is_pinned(from, v) || !level_is_pinned(to, merged) ||
			       to->pinned[merged] == from->pinned[v]);
			if (level_is_pinned(from, v))
				to->pinned[merged] = from->pinned[v];
			for (int i = elements->first ? elements->first[v] : 0;
			     elements->first && i < elements->first[v + 1]; i++)
				to->elements.items[count++] = elements->items[i];
		}
		if (elements->first != NULL)
			to->elements.first[merged + 1] = count;
	}
}

static SparseRows
contract_rows(const Level *from, const SparseRows *rows, const Buckets *classes, int n)
{
	if (rows->first == NULL)
		return *rows;

	int nentries = rows->first[from->n];
	int nheads = 0;

	level_spend(from, from->n + 2 * (int64_t) nentries);
	for (int at = 0; at < nentries; at++)
		nheads = GREATER(nheads, rows->entries[at].head + 1);

	SparseRows to = {NEW_ZEROED(int, n + 1), NEW_ARRAY(Arc, nentries)};
	RatingMap sums = rating_map_create(nheads);

	for (int merged = 0; merged < n; merged++)
	{
		for (int at = classes->first[merged]; at < classes->first[merged + 1]; at++)
			rate_row(&sums, rows, classes->items[at]);
		rating_map_drain(&sums, &to, merged, &(size_t){nentries});
	}
	rating_map_destroy(&sums);
	to.entries = host_resize(to.entries, to.first[n], sizeof(Arc));
	return to;
}

static ArcFile *
contract_stored_arcs(const Level *level, const int *label, int n)
{
	ArcSorter sorter = arc_sorter_create(n, level->room);
	RatingMap heads = rating_map_create(n);

	for (RowReader row = rows_in_order(level->stored); rows_next(&row);)
	{
		int tail = label[row.vertex];

		rate_arcs(&heads, row.arcs, row.count, label);
		for (int i = 0; i < heads.nmet; i++)
			if (heads.met[i] != tail)
				arc_sorter_add(&sorter, tail, heads.met[i], heads.sums[heads.met[i]]);
		rating_map_clear(&heads);
	}
	rating_map_destroy(&heads);
	return arc_sorter_finish(&sorter);
}

static Level *
contract_own_graph(const Level *level, const int *label, int n)
{
	Level to = {.n = n,
	            .effort = level->effort,
	            .room = level->room,
	            .has_terms = level->has_terms,
	            .first = NEW_ARRAY(int, n + 1),
	            .nloads = level->nloads,
	            .loads = NEW_ZEROED(Wide, (size_t) n * level->nloads)};
	Buckets classes = buckets_by_label(label, level->n, n);
	Network pairs = contract_nets(level, &to, label);
	Graph *paired = pairs.nedges > 0 ? graph_from_network(&pairs) : NULL;
	Graph arcs = {n, to.first};

	contract_arcs(&arcs, &(Graph){level->n, level->first, level->arcs}, label, &classes, paired);
	to.arcs = arcs.arcs;
	if (level->stored != NULL)
	{
		level_take_arcs(&to, contract_stored_arcs(level, label, n));
		to.is_dense = n <= level->n / 2 && level_arc_count(&to) > level->stored->narcs / 2;
	}
	level_spend(level, level->n + level_arc_count(level));
	if (paired != NULL)
		graph_destroy(paired);
	contract_contents(level, &to, &classes);
	to.codes = contract_rows(level, &level->codes, &classes, n);
	to.assignment_costs = contract_rows(level, &level->assignment_costs, &classes, n);
	to.starts = contract_rows(level, &level->starts, &classes, n);
	to.tables = level->ntables > 0 ? NEW_ARRAY(PairTable, level->ntables) : NULL;
	for (; to.ntables < level->ntables; to.ntables++)
	{
		const PairTable *table = &level->tables[to.ntables];

		level->effort->spent +=
			table->is_dormant ? 0 : (int64_t) level->n * table->pairs->nclasses / 2;
		to.tables[to.ntables] = pair_table_contract(table, &classes, n);
	}
	network_free(&pairs);
	buckets_free(&classes);
	return host_copy(&to, 1, sizeof(to));
}

static Links
contract_links(const Links *from, const int *label, int n)
{
	int nnodes = from->graph->n;
	int *piece = links_pieces(from, label, n);
	Links to = {.vertex_of = NEW_ARRAY(int, nnodes), .are_own = from->are_own};
	int count = 0;

	for (int node = 0; node < nnodes; node++)
	{
		host_tick_at(node);
		if (piece[node] == node)
			to.vertex_of[count] = label[from->vertex_of[node]];
		piece[node] = piece[node] == node ? count++ : piece[piece[node]];
	}
	to.graph = contract_own_graph(from->graph, piece, count);
	to.vertex_of = host_resize(to.vertex_of, count, sizeof(int));
	to.nodes = buckets_by_label(to.vertex_of, count, n);
	host_free(piece);
	return to;
}

static Level *
contract_metered(const Level *level, const int *label, int n)
{
	int *with_outside =
		host_resize(host_copy(label, level->n, sizeof(int)), (size_t) level->n + 1, sizeof(int));

	with_outside[level->n] = n;

	Level *metered = contract_own_graph(level->metered, with_outside, n + 1);

	host_free(with_outside);
	return metered;
}

Level *
level_contract(const Level *level, const int *label, int n)
{
	Level *to = contract_own_graph(level, label, n);

	if (level->conflicts != NULL)
		to->conflicts = contract_own_graph(level->conflicts, label, n);
	if (level->metered != NULL)
		to->metered = contract_metered(level, label, n);
	to->nlinks = level->nlinks;
	to->links = NEW_ARRAY(Links, level->nlinks);
	for (int i = 0; i < level->nlinks; i++)
		to->links[i] = contract_links(&level->links[i], label, n);
	if (level->stored != NULL)
		level_add_faint_arcs(to);
	return to;
}

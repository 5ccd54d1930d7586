/* What a level holds, where its arcs are kept, and what a split of it costs. */
#include "heuristic/multilevel/level.h"

#include "base/graph/components.h"
#include "base/graph/contract.h"

void
level_take_arcs(Level *level, ArcFile *file)
{
	int count = 0;

	if (!level_would_fit(level, level->n, file->narcs))
	{
		level->stored = file;
		return;
	}
	level->arcs = host_resize(level->arcs, file->narcs, sizeof(Arc));
	for (RowReader row = rows_in_order(file); rows_next(&row); count += row.count)
	{
		memcpy(level->arcs + count, row.arcs, row.count * sizeof(Arc));
		level->first[row.vertex + 1] = row.count;
	}
	counts_to_starts(level->first, level->n);
	arc_file_close(file);
}

/* A net becomes a star. */
static Graph *
faint_graph(const Links *links, int n)
{
	const Level *nodes = links->graph;
	const Network *nets = &nodes->nets;
	size_t most = (size_t) nodes->first[nodes->n] / 2 + nets->first_pin[nets->nedges];
	Network faint = {n, .pins = NEW_ARRAY(int, 2 * most)};

	for (int node = 0; node < nodes->n; node++)
		for (int i = 0; i < level_degree(nodes, node); i++)
		{
			int stop = level_neighbour(nodes, node, i);
			int other = stop < nodes->n ? stop : level_neighbour(nodes, stop, 0);

			host_tick(1);
			if (other < node && links->vertex_of[node] != links->vertex_of[other])
				network_add_edge(&faint, links->vertex_of[node], links->vertex_of[other], 1);
		}

	Graph *graph = graph_from_network(&faint);

	network_free(&faint);
	return graph;
}

void
level_add_faint_arcs(Level *level)
{
	for (int i = 0; i < level->nlinks && level->stored == NULL; i++)
	{
		if (level->links[i].are_own)
			continue;

		Graph *more = faint_graph(&level->links[i], level->n);
		Graph from = {level->n, level->first, level->arcs};
		Graph to = {level->n, NEW_ARRAY(int, level->n + 1)};
		int *same = identity_array(level->n + 1);

		contract_arcs(&to, &from, same, &(Buckets){same, same}, more);
		level->first = to.first;
		level->arcs = to.arcs;
		host_free(from.first);
		host_free(from.arcs);
		host_free(same);
		graph_destroy(more);
	}
}

int *
links_pieces(const Links *links, const int *part, int nparts)
{
	const Level *graph = links->graph;
	int *piece = identity_array(graph->n);
	int *part_of_node = NEW_ZEROED(int, graph->n);

	for (int node = 0; part != NULL && node < graph->n; node++)
		part_of_node[node] = part[links->vertex_of[node]];
	level_spend(graph, level_size(graph));
	for (int node = 0; node < graph->n; node++)
		for (int a = graph->first[node]; a < graph->first[node + 1]; a++)
		{
			int head = graph->arcs[a].head;

			host_tick_at(a);
			if (head < node && part_of_node[head] == part_of_node[node])
				join_roots(piece, head, node);
		}
	join_within_labels(&graph->nets, part_of_node, nparts, piece);
	host_free(part_of_node);
	return piece;
}

void
level_destroy(Level *level)
{
	for (int i = 0; i < level->nlinks; i++)
	{
		level_destroy(level->links[i].graph);
		host_free(level->links[i].vertex_of);
		buckets_free(&level->links[i].nodes);
	}
	if (level->conflicts != NULL)
		level_destroy(level->conflicts);
	if (level->metered != NULL)
		level_destroy(level->metered);
	for (int i = 0; i < level->ntables; i++)
		pair_table_destroy(&level->tables[i]);
	host_free(level->tables);
	sparse_rows_free(&level->starts);
	if (level->stored != NULL)
		arc_file_close(level->stored);
	host_free(level->links);
	sparse_rows_free(&level->codes);
	sparse_rows_free(&level->assignment_costs);
	host_free(level->pinned);
	host_free(level->first);
	host_free(level->arcs);
	network_free(&level->nets);
	host_free(level->costs);
	buckets_free(&level->incidence);
	host_free(level->loads);
	buckets_free(&level->elements);
	host_free(level);
}

static Weight
cost_of_stored_arcs(const Level *level, const int *part)
{
	Weight cost = 0;

	level_spend(level, level->stored->narcs);
	for (RowReader row = rows_in_order(level->stored); rows_next(&row);)
		for (int i = 0; i < row.count; i++)
			cost += part[row.arcs[i].head] < part[row.vertex] ? row.arcs[i].weight : 0;
	return cost;
}

Weight
level_cost(const Level *level, const int *part, int nparts)
{
	const Network *nets = &level->nets;
	int *latest_net = NEW_ZEROED(int, nets->nedges > 0 ? nparts : 0);
	Weight cost = level->stored != NULL ? cost_of_stored_arcs(level, part) : 0;

	for (int v = 0; v < level->n; v++)
	{
		level_spend(level, 1 + level->first[v + 1] - level->first[v]);
		for (int a = level->first[v]; a < level->first[v + 1]; a++)
			cost += part[level->arcs[a].head] < part[v] ? level->arcs[a].weight : 0;
		cost += level_assignment_cost(level, v, part[v]);
	}
	for (int net = 0; net < nets->nedges; net++)
	{
		int ntouched = 0;

		level_spend(level, nets->first_pin[net + 1] - nets->first_pin[net]);
		for (int at = nets->first_pin[net]; at < nets->first_pin[net + 1]; at++)
		{
			ntouched += latest_net[part[nets->pins[at]]] != net + 1;
			latest_net[part[nets->pins[at]]] = net + 1;
		}
		if (ntouched > 1)
			cost += (ntouched - 1) * level->costs[net].per_part + level->costs[net].once;
	}
	host_free(latest_net);
	return cost;
}

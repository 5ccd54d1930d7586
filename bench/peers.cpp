// Times one library's unconstrained minimum cut, leaving out the building of its graph.
//
//   peers lemon|igraph|preflow|directed|tree VERTICES FILE
//
// preflow is the first phase of LEMON's maximum flow, from vertex 0 to vertex 1, and directed
// is the same with one-way edges. tree is LEMON's Gomory-Hu tree, and gives the sum of its values.
// FILE holds native 64-bit triples: source, target, weight. Prints the value and milliseconds.
#include <igraph.h>
#include <lemon/gomory_hu.h>
#include <lemon/nagamochi_ibaraki.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

struct Edge
{
	int64_t source;
	int64_t target;
	int64_t weight;
};

template <typename Solve>
static void
report(Solve solve)
{
	auto start = std::chrono::steady_clock::now();
	int64_t value = solve();
	std::chrono::duration<double, std::milli> elapsed = std::chrono::steady_clock::now() - start;

	std::printf("%lld %f\n", static_cast<long long>(value), elapsed.count());
}

template <bool wants_tree>
static void
run_lemon(int nvertices, const std::vector<Edge> &edges)
{
	using Graph = lemon::SmartGraph;
	Graph graph;
	Graph::EdgeMap<int64_t> weights(graph);

	for (int v = 0; v < nvertices; v++)
		graph.addNode();
	for (const Edge &edge : edges)
		weights[graph.addEdge(Graph::nodeFromId(edge.source), Graph::nodeFromId(edge.target))] =
			edge.weight;

	lemon::NagamochiIbaraki<Graph, Graph::EdgeMap<int64_t>> solver(graph, weights);
	lemon::GomoryHu<Graph, Graph::EdgeMap<int64_t>> tree(graph, weights);

	report(
		[&]
		{
			if (wants_tree)
			{
				int64_t total = 0;

				tree.run();
				for (Graph::NodeIt v(graph); v != lemon::INVALID; ++v)
					total += tree.predNode(v) != lemon::INVALID ? tree.predValue(v) : 0;
				return total;
			}
			solver.run();
			return solver.minCutValue();
		});
}

template <bool is_directed>
static void
run_preflow(int nvertices, const std::vector<Edge> &edges)
{
	using Graph = lemon::SmartDigraph;
	Graph graph;
	Graph::ArcMap<int64_t> capacities(graph);

	for (int v = 0; v < nvertices; v++)
		graph.addNode();
	for (const Edge &edge : edges)
	{
		Graph::Node source = Graph::nodeFromId(edge.source);
		Graph::Node target = Graph::nodeFromId(edge.target);

		capacities.set(graph.addArc(source, target), edge.weight);
		if (!is_directed)
			capacities.set(graph.addArc(target, source), edge.weight);
	}

	lemon::Preflow<Graph, Graph::ArcMap<int64_t>> solver(graph, capacities, Graph::nodeFromId(0),
	                                                     Graph::nodeFromId(1));

	report(
		[&]
		{
			solver.runMinCut();
			return solver.flowValue();
		});
}

static void
run_igraph(int nvertices, const std::vector<Edge> &edges)
{
	igraph_vector_int_t ends;
	igraph_vector_t weights;
	igraph_t graph;

	igraph_vector_int_init(&ends, 0);
	igraph_vector_init(&weights, 0);
	for (const Edge &edge : edges)
	{
		igraph_vector_int_push_back(&ends, edge.source);
		igraph_vector_int_push_back(&ends, edge.target);
		igraph_vector_push_back(&weights, edge.weight);
	}
	igraph_create(&graph, &ends, nvertices, IGRAPH_UNDIRECTED);
	report(
		[&]
		{
			igraph_real_t value;
			igraph_mincut_value(&graph, &value, &weights);
			return static_cast<int64_t>(value);
		});
}

int
main(int argc, char **argv)
{
	if (argc != 4)
		return 2;

	std::ifstream file(argv[3], std::ios::binary);
	std::vector<Edge> edges;

	for (Edge edge; file.read(reinterpret_cast<char *>(&edge), sizeof(edge));)
		edges.push_back(edge);

	std::string name = argv[1];

	(name == "lemon"      ? run_lemon<false>
	 : name == "preflow"  ? run_preflow<false>
	 : name == "directed" ? run_preflow<true>
	 : name == "tree"     ? run_lemon<true>
	                      : run_igraph)(std::stoi(argv[2]), edges);
	return 0;
}

// Takes each part of a split to its sparsest subset, by LEMON's flows.
//
//   sparsest EDGES < PARTS
//
// EDGES holds native 64-bit triples: source, target, weight. PARTS has each vertex's part, one a
// line. Prints a line for each part, with the subset's vertices.
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include <cstdint>
#include <fstream>
#include <iostream>
#include <map>
#include <vector>

using Arcs = std::vector<std::pair<int, int64_t>>;
using Digraph = lemon::SmartDigraph;

// A subset of lower ratio, or else an empty one.
static std::vector<int>
sparser_subset(const std::vector<Arcs> &arcs, const std::vector<int> &set)
{
	Digraph graph;
	Digraph::ArcMap<int64_t> capacities(graph);
	Digraph::Node source = graph.addNode();
	Digraph::Node sink = graph.addNode();
	std::map<int, Digraph::Node> nodes;
	auto size = static_cast<int64_t>(set.size());
	int64_t cut = 0;
	std::vector<int> subset;

	for (int v : set)
		nodes[v] = graph.addNode();
	for (int v : set)
		for (auto [head, weight] : arcs[v])
		{
			bool inside = nodes.count(head) > 0;

			capacities.set(graph.addArc(nodes[v], inside ? nodes[head] : sink), weight * size);
			cut += inside ? 0 : weight;
		}
	for (int v : set)
		capacities.set(graph.addArc(source, nodes[v]), cut);

	lemon::Preflow<Digraph, Digraph::ArcMap<int64_t>> flow(graph, capacities, source, sink);

	flow.runMinCut();
	for (int v : set)
		if (flow.flowValue() < cut * size && flow.minCut(nodes[v]))
			subset.push_back(v);
	return subset;
}

int
main(int argc, char **argv)
{
	if (argc != 2)
		return 2;

	std::ifstream file(argv[1], std::ios::binary);
	std::map<int, std::vector<int>> parts;
	int nvertices = 0;

	for (int part = 0; std::cin >> part;)
		parts[part].push_back(nvertices++);

	std::vector<Arcs> arcs(nvertices);

	for (int64_t edge[3]; file.read(reinterpret_cast<char *>(edge), sizeof(edge));)
	{
		arcs[edge[0]].emplace_back(edge[1], edge[2]);
		arcs[edge[1]].emplace_back(edge[0], edge[2]);
	}
	for (auto &[part, set] : parts)
	{
		for (std::vector<int> subset; !(subset = sparser_subset(arcs, set)).empty();)
			set = subset;
		for (int v : set)
			std::cout << v << ' ';
		std::cout << '\n';
	}
	return 0;
}

/* Writes a sketch in the DOT language. Ids appear only inside quoted labels. */
#include "pg/server.h"

#include <math.h>

#include "draw/sketch.h"
#include "pg/output/dot.h"
#include "pg/output/dot_text.h"
#include "pg/output/split_picture.h"

/* Past these, Graphviz takes too long over labels, and then over points. */
#define MAX_LABELLED_NODES 150
#define MAX_LABELLED_LINKS 300
#define MAX_POINTS 2000
#define MAX_POINT_LINKS 5000

/* Steps of this share of the circle keep any number of hues apart. */
#define GOLDEN_SECTION 0.381966

#define MEMBER_STYLE "fillcolor=\"#cfe3f7\", color=\"#1f5fa8\""
#define DEFAULT_STYLES                                                                                                          \
	"  node [shape=box, style=\"rounded,filled\", fillcolor=\"#f4f4f4\", color=\"#999999\", fontname=Helvetica, height=0.3];\n" \
	"  edge [color=\"#999999\", fontcolor=\"#666666\", fontname=Helvetica, fontsize=11];\n"

typedef struct Drawing
{
	StringInfoData text;
	const EdgeList *edges;
	int nmembers;
	Sketch sketch;
	bool *is_cut;       /* by edge */
	const int *part_of; /* by member, in a drawing of parts; else NULL */
	bool is_small;      /* enough for labels */
	int nlost_links;
} Drawing;

/* The index of the hyperedge that a node stands for; negative for a vertex. */
static int
hyperedge_of(const Drawing *drawing, int index)
{
	return drawing->sketch.nodes[index].node - drawing->edges->weighted.network.nvertices;
}

/* A single set is part 0, and all else is in part -1. */
static int
part_of_vertex(const Drawing *drawing, int vertex)
{
	if (vertex >= drawing->nmembers)
		return -1;
	return drawing->part_of != NULL ? drawing->part_of[vertex] : 0;
}

static int
part_at(const Drawing *drawing, int index)
{
	return part_of_vertex(drawing, drawing->sketch.nodes[index].node);
}

/* Marks the edges that span parts, and says how many they are and what they weigh. */
static char *
mark_cut(Drawing *drawing)
{
	const Weighted *edges = &drawing->edges->weighted;
	const Network *network = &edges->network;
	int *cut = NEW_ARRAY(int, network->nedges);
	int ncut = 0;

	for (int edge = 0; edge < network->nedges; edge++)
	{
		int first = network_first_pin(network, edge);

		host_tick(network_first_pin(network, edge + 1) - first);
		for (int at = first + 1; at < network_first_pin(network, edge + 1); at++)
			drawing->is_cut[edge] |= part_of_vertex(drawing, network->pins[at]) !=
			                         part_of_vertex(drawing, network->pins[first]);
		if (drawing->is_cut[edge])
			cut[ncut++] = edge;
	}

	Decimal value = true_total(edges, cut, ncut);

	host_free(cut);
	return psprintf("cut value %s over %d edge%s", short_number(value), ncut, plural(ncut));
}

static void
append_heading(Drawing *drawing, const char *layout, int count, const char *noun)
{
	appendStringInfo(&drawing->text, "graph ssfm {\n  graph [%s, label=\"%d %s%s, %s", layout,
	                 count, noun, plural(count), mark_cut(drawing));
	if (drawing->nlost_links > 0)
		appendStringInfo(&drawing->text, "\\nLines not drawn: %d", drawing->nlost_links);
	appendStringInfoString(&drawing->text, "\"];\n" DEFAULT_STYLES);
}

static void
append_node(Drawing *drawing, int index)
{
	int hyperedge = hyperedge_of(drawing, index);
	StringInfo text = &drawing->text;

	host_tick(64);
	appendStringInfo(text, "%s  n%d [", index < drawing->nmembers ? "  " : "", index);
	if (hyperedge < 0)
		append_label(text, ids_text(drawing->edges->ids, drawing->sketch.nodes[index].node));
	else
	{
		Decimal weight = true_total(&drawing->edges->weighted, &hyperedge, 1);

		append_number_label(text, &weight);
		appendStringInfo(text, ", shape=circle, margin=0, fontsize=11, fillcolor=white%s",
		                 drawing->is_cut[hyperedge] ? ", " CUT_STYLE : "");
	}
	if ((drawing->part_of != NULL || !drawing->is_small) && index < drawing->nmembers)
	{
		int part = part_at(drawing, index);
		double hue = fmod(0.58 + part * GOLDEN_SECTION, 1);

		appendStringInfo(text, ", fillcolor=\"%.3f %.2f 0.95\", color=\"%.3f 0.9 0.6\"", hue,
		                 (drawing->is_small ? 0.3 : 0.7) + 0.15 * (part / 8 % 2), hue);
	}
	appendStringInfoString(text, "];\n");
}

static void
append_link(Drawing *drawing, const SketchLink *link)
{
	int hyperedge = Max(hyperedge_of(drawing, link->ends[0]), hyperedge_of(drawing, link->ends[1]));
	bool is_cut = hyperedge >= 0
	                  ? drawing->is_cut[hyperedge]
	                  : part_at(drawing, link->ends[0]) != part_at(drawing, link->ends[1]);

	host_tick(64);
	appendStringInfo(&drawing->text, "  n%d -- n%d [", link->ends[0], link->ends[1]);
	append_number_label(&drawing->text, hyperedge < 0 && drawing->is_small ? &link->weight : NULL);
	appendStringInfo(&drawing->text, "%s];\n", is_cut ? ", penwidth=2, " CUT_STYLE : "");
}

static void
append_omitted(Drawing *drawing, int index)
{
	const SketchNode *node = &drawing->sketch.nodes[index];
	bool in_graph = drawing->edges->weighted.network.first_pin == NULL;
	const char *noun = in_graph                           ? "neighbour"
	                   : hyperedge_of(drawing, index) < 0 ? "hyperedge"
	                                                      : "pin";

	host_tick(64);
	appendStringInfo(
		&drawing->text,
		"  more%d [label=\"%d more %s%s\", shape=plaintext, style=\"\", fontcolor=\"#666666\"];\n  n%d -- more%d [",
		index, node->nomitted, noun, plural(node->nomitted), index, index);
	append_number_label(&drawing->text,
	                    hyperedge_of(drawing, index) < 0 ? &node->omitted_weight : NULL);
	appendStringInfo(&drawing->text, ", style=dashed%s];\n",
	                 in_graph && node->depth == 0 ? ", " CUT_STYLE : "");
}

static Drawing
start_drawing(EdgeList *edges, int nmembers, int radius)
{
	Drawing drawing = {.edges = edges,
	                   .nmembers = nmembers,
	                   .sketch = sketch_neighbourhood(&edges->weighted,
	                                                  ids_in_order(edges->ids, edges->ids->count),
	                                                  nmembers, radius),
	                   .is_cut = NEW_ZEROED(bool, edges->weighted.network.nedges),
	                   .is_small = true};

	initStringInfo(&drawing.text);
	return drawing;
}

/* All that follows the members. */
static char *
finish_drawing(Drawing *drawing)
{
	const Sketch *sketch = &drawing->sketch;

	for (int index = drawing->nmembers; index < sketch->nnodes; index++)
		append_node(drawing, index);
	for (int i = 0; i < sketch->nlinks; i++)
		append_link(drawing, &sketch->links[i]);
	for (int index = 0; index < sketch->nnodes; index++)
		if (sketch->nodes[index].nomitted > 0 && drawing->is_small)
			append_omitted(drawing, index);
	appendStringInfoString(&drawing->text, "}\n");
	return drawing->text.data;
}

/* The line to a node's omitted neighbours has a label too. */
static bool
has_too_many_labels(const Sketch *sketch)
{
	int count = sketch->nlinks;

	for (int index = 0; index < sketch->nnodes && count <= MAX_LABELLED_LINKS; index++)
		count += sketch->nodes[index].nomitted > 0;
	return count > MAX_LABELLED_LINKS;
}

/* The parts go by their numbers. */
static char *
draw_summary(const Drawing *drawing)
{
	const EdgeList *edges = drawing->edges;
	int n = edges->ids->count;
	int *part = NEW_ARRAY(int, n);
	int nparts = 0;

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		part[v] = part_of_vertex(drawing, v);
		nparts = Max(nparts, part[v] + 1);
	}

	char **names = NEW_ARRAY(char *, nparts + 1);

	for (int v = 0; v < n; v++)
		part[v] = part[v] < 0 ? nparts : part[v];
	for (int i = 0; i < nparts; i++)
	{
		host_tick(8);
		names[i] = drawing->part_of != NULL ? psprintf("part %d", i + 1) : "members";
	}
	names[nparts] = NULL;
	return dot_of_split(
		&(NamedSplit){{&edges->weighted, n, ids_in_order(edges->ids, n), part, nparts + 1},
	                  names,
	                  edges->ids},
		true);
}

/* A node's links are heaviest first, so each node keeps an equal number of its first ones. */
static void
thin_links(Drawing *drawing)
{
	Sketch *sketch = &drawing->sketch;
	Keyed *order = NEW_ARRAY(Keyed, sketch->nlinks);
	SketchLink *kept = NEW_ARRAY(SketchLink, MAX_POINT_LINKS);

	for (int i = 0; i < sketch->nlinks; i++)
	{
		host_tick_at(i);
		order[i] = (Keyed){i > 0 && sketch->links[i].ends[0] == sketch->links[i - 1].ends[0]
		                       ? order[i - 1].key + 1
		                       : 0,
		                   i};
	}
	sort_keyed(order, sketch->nlinks);
	for (int i = 0; i < MAX_POINT_LINKS; i++)
		kept[i] = sketch->links[order[i].item];
	drawing->nlost_links += sketch->nlinks - MAX_POINT_LINKS;
	sketch->links = kept;
	sketch->nlinks = MAX_POINT_LINKS;
}

static char *
draw_points(Drawing *drawing, int count, const char *noun)
{
	if (drawing->sketch.nnodes > MAX_POINTS)
		return draw_summary(drawing);
	drawing->is_small = false;
	if (drawing->sketch.nlinks > MAX_POINT_LINKS)
		thin_links(drawing);
	for (int index = 0; index < drawing->sketch.nnodes; index++)
		drawing->nlost_links += drawing->sketch.nodes[index].nomitted;
	append_heading(drawing,
	               "layout=sfdp, K=1, outputorder=edgesfirst, fontname=Helvetica, labelloc=t",
	               count, noun);
	appendStringInfoString(&drawing->text, "  node [shape=point, width=0.08];\n");
	for (int index = 0; index < drawing->nmembers; index++)
		append_node(drawing, index);
	return finish_drawing(drawing);
}

char *
dot_around_members(EdgeList *edges, int nmembers, int radius)
{
	Drawing drawing = start_drawing(edges, nmembers, radius);

	if (nmembers > MAX_LABELLED_NODES || has_too_many_labels(&drawing.sketch))
		return draw_points(&drawing, nmembers, "member");
	append_heading(&drawing, "rankdir=LR, fontname=Helvetica, labelloc=t, nodesep=0.2", nmembers,
	               "member");
	appendStringInfoString(
		&drawing.text,
		"  subgraph cluster_members {\n    graph [label=\"\", style=rounded, color=\"#1f5fa8\"];\n    node [" MEMBER_STYLE
		"];\n");
	for (int index = 0; index < nmembers; index++)
		append_node(&drawing, index);
	appendStringInfoString(&drawing.text, "  }\n");
	return finish_drawing(&drawing);
}

char *
dot_of_parts(EdgeList *edges, int nmembers, const int *part_of)
{
	Drawing drawing = start_drawing(edges, nmembers, 1);
	int nparts = 0;

	drawing.part_of = part_of;
	for (int member = 0; member < nmembers; member++)
		nparts += member == 0 || part_of[member] != part_of[member - 1];
	if (drawing.sketch.nnodes > MAX_LABELLED_NODES || has_too_many_labels(&drawing.sketch))
		return draw_points(&drawing, nparts, "part");
	append_heading(&drawing,
	               "layout=neato, overlap=false, splines=true, fontname=Helvetica, labelloc=t",
	               nparts, "part");
	for (int index = 0; index < nmembers; index++)
		append_node(&drawing, index);
	return finish_drawing(&drawing);
}

/* Writes a sketch in the DOT language. Ids appear only inside quoted labels. */
#include "pg/server.h"

#include "mb/pg_wchar.h"

#include "core/union_find.h"
#include "draw/sketch.h"
#include "pg/output/dot.h"

#define MAX_LABEL_BYTES 120

#define MEMBER_STYLE "fillcolor=\"#cfe3f7\", color=\"#1f5fa8\""
#define CUT_STYLE "color=\"#c62828\", fontcolor=\"#c62828\""

typedef struct Drawing
{
	StringInfoData text;
	const EdgeList *edges;
	Sketch sketch;
	bool *is_cut; /* by edge */
} Drawing;

/* Graphviz gives a meaning to backslashes and to HTML entities, even in quoted text. */
static void
append_label(StringInfo out, const char *text)
{
	int length = (int) strlen(text);
	int shown = pg_mbcliplen(text, length, MAX_LABEL_BYTES);

	appendStringInfoString(out, "label=\"");
	for (int i = 0; i < shown; i++)
	{
		if (text[i] == '"' || text[i] == '\\')
			appendStringInfo(out, "\\%c", text[i]);
		else if (text[i] == '&')
			appendStringInfoString(out, "&amp;");
		else if (text[i] == '\n')
			appendStringInfoString(out, "\\n");
		else if ((unsigned char) text[i] < ' ')
			appendStringInfoChar(out, ' ');
		else
			appendStringInfoChar(out, text[i]);
	}
	appendStringInfoString(out, shown < length ? "...\"" : "\"");
}

static const char *
plural(int count)
{
	return count == 1 ? "" : "s";
}

/* The index of the hyperedge that a node stands for; negative for a vertex. */
static int
hyperedge_of(const Drawing *drawing, int index)
{
	return drawing->sketch.nodes[index].node - drawing->edges->weighted.network.nvertices;
}

static void
append_heading(Drawing *drawing)
{
	const EdgeList *edges = drawing->edges;
	Boundary boundary = boundary_create(&edges->weighted.network);
	int ncut = boundary_find(&boundary, identity_array(edges->nmembers), edges->nmembers);

	for (int i = 0; i < ncut; i++)
		drawing->is_cut[boundary.edges[i]] = true;
	appendStringInfoString(
		&drawing->text,
		"graph ssfm {\n  graph [rankdir=LR, fontname=Helvetica, labelloc=t, nodesep=0.2, ");
	append_label(&drawing->text,
	             psprintf("%d member%s, cut value %s over %d edge%s", edges->nmembers,
	                      plural(edges->nmembers),
	                      describe_decimal(true_total(&edges->weighted, boundary.edges, ncut)),
	                      ncut, plural(ncut)));
	appendStringInfoString(
		&drawing->text,
		"];\n  node [shape=box, style=\"rounded,filled\", fillcolor=\"#f4f4f4\", color=\"#999999\", fontname=Helvetica, height=0.3];\n"
		"  edge [color=\"#999999\", fontcolor=\"#666666\", fontname=Helvetica, fontsize=11];\n");
	boundary_destroy(&boundary);
}

static void
append_node(Drawing *drawing, int index)
{
	int hyperedge = hyperedge_of(drawing, index);
	StringInfo text = &drawing->text;

	host_tick(64);
	appendStringInfo(text, "%s  n%d [", index < drawing->edges->nmembers ? "  " : "", index);
	if (hyperedge < 0)
		append_label(text, ids_text(drawing->edges->ids, drawing->sketch.nodes[index].node));
	else
	{
		append_label(text, describe_decimal(true_total(&drawing->edges->weighted, &hyperedge, 1)));
		appendStringInfo(text, ", shape=circle, margin=0, fontsize=11, fillcolor=white%s",
		                 drawing->is_cut[hyperedge] ? ", " CUT_STYLE : "");
	}
	appendStringInfoString(text, "];\n");
}

static void
append_link(Drawing *drawing, const SketchLink *link)
{
	int nmembers = drawing->edges->nmembers;
	int hyperedge = Max(hyperedge_of(drawing, link->ends[0]), hyperedge_of(drawing, link->ends[1]));
	bool is_cut = hyperedge >= 0 ? drawing->is_cut[hyperedge]
	                             : link->ends[0] < nmembers && link->ends[1] >= nmembers;

	host_tick(64);
	appendStringInfo(&drawing->text, "  n%d -- n%d [", link->ends[0], link->ends[1]);
	append_label(&drawing->text, hyperedge >= 0 ? "" : describe_decimal(link->weight));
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
	append_label(&drawing->text,
	             hyperedge_of(drawing, index) < 0 ? describe_decimal(node->omitted_weight) : "");
	appendStringInfo(&drawing->text, ", style=dashed%s];\n",
	                 in_graph && node->depth == 0 ? ", " CUT_STYLE : "");
}

char *
dot_around_members(EdgeList *edges, int radius)
{
	int *order = identity_array(edges->ids->count);

	ids_sort(edges->ids, order, edges->ids->count);

	Drawing drawing = {.edges = edges,
	                   .sketch =
	                       sketch_neighbourhood(&edges->weighted, order, edges->nmembers, radius),
	                   .is_cut = NEW_ZEROED(bool, edges->weighted.network.nedges)};
	const Sketch *sketch = &drawing.sketch;

	initStringInfo(&drawing.text);
	append_heading(&drawing);
	appendStringInfoString(
		&drawing.text,
		"  subgraph cluster_members {\n    graph [label=\"\", style=rounded, color=\"#1f5fa8\"];\n    node [" MEMBER_STYLE
		"];\n");
	for (int index = 0; index < edges->nmembers; index++)
		append_node(&drawing, index);
	appendStringInfoString(&drawing.text, "  }\n");
	for (int index = edges->nmembers; index < sketch->nnodes; index++)
		append_node(&drawing, index);
	for (int i = 0; i < sketch->nlinks; i++)
		append_link(&drawing, &sketch->links[i]);
	for (int index = 0; index < sketch->nnodes; index++)
		if (sketch->nodes[index].nomitted > 0)
			append_omitted(&drawing, index);
	appendStringInfoString(&drawing.text, "}\n");
	return drawing.text.data;
}

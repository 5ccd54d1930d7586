/* Writes a picture in the DOT language. The heading and the legend are one table. */
#include "pg/server.h"

#include <math.h>

#include "pg/output/dot_text.h"
#include "pg/output/split_picture.h"

#define MOST_LABELLED 150 /* nodes of a map */
#define MOST_WEIGHED 40   /* lines */
#define MOST_IN_LEGEND 24
#define LEGEND_COLUMNS 6
#define POINTS_AN_INCH 72

typedef struct Canvas
{
	StringInfoData text;
	const NamedSplit *split;
	Picture picture;
} Canvas;

/* None is red. Past the palette, hues step round the rest of the circle. */
static const char *
colour_of(const Canvas *canvas, int part)
{
	static const char *const palette[] = {"#6fa8dc", "#f6c141", "#74c476", "#b494d6",
	                                      "#5fd0c8", "#c9a27e", "#c3dc5c", "#f2b8dc",
	                                      "#4f7fbf", "#3f9f7f", "#bfe0f5", "#a89f3c"};

	if (canvas->split->part_names[part] == NULL)
		return "#d0d0d0";
	if (part < (int) lengthof(palette))
		return palette[part];
	return psprintf("%.3f %.2f %.2f", 0.09 + 0.76 * fmod(part * 0.381966, 1),
	                0.3 + 0.2 * (part % 3), 0.95 - 0.2 * (part % 2));
}

static const char *
name_of(const Canvas *canvas, int part)
{
	return canvas->split->part_names[part] != NULL ? canvas->split->part_names[part] : "no part";
}

static void
append_note(Canvas *canvas, const char *note)
{
	appendStringInfo(&canvas->text, "    <tr><td colspan=\"%d\">%s</td></tr>\n", LEGEND_COLUMNS,
	                 note);
}

static void
append_totals(Canvas *canvas)
{
	const PictureInput *input = &canvas->split->input;
	const Network *network = &input->edges->network;
	Sum weight = {0};
	int ncut = 0;
	int nparts = 0;

	for (int edge = 0; edge < network->nedges; edge++)
	{
		const int *pin = network->pins + network_first_pin(network, edge);
		const int *last = network->pins + network_first_pin(network, edge + 1) - 1;
		Decimal term = true_weight(input->edges, edge);

		host_tick(1 + last - pin);
		while (pin < last && input->part[*pin] == input->part[*last])
			pin++;
		ncut += pin < last;
		if (pin < last)
			sum_add(&weight, &term);
	}
	for (int part = 0; part < input->nparts; part++)
		nparts += canvas->picture.part_sizes[part] > 0 && canvas->split->part_names[part] != NULL;
	append_note(canvas, psprintf("%d part%s, cut value %s over %d edge%s", nparts, plural(nparts),
	                             short_number(sum_finish(&weight)), ncut, plural(ncut)));
}

/* It lists the largest parts, in the order of their names. */
static void
append_legend(Canvas *canvas)
{
	const Picture *picture = &canvas->picture;
	int nparts = 0;

	while (nparts < canvas->split->input.nparts &&
	       picture->part_sizes[picture->largest_first[nparts]] > 0)
		nparts++;

	int count = Min(nparts, MOST_IN_LEGEND);
	int *listed = host_copy(picture->largest_first, count, sizeof(int));

	sort_ints(listed, count);
	for (int i = 0; i < count; i++)
	{
		appendStringInfo(&canvas->text, "%s<td bgcolor=\"%s\">",
		                 i % LEGEND_COLUMNS == 0 ? "    <tr>" : "", colour_of(canvas, listed[i]));
		append_cell_text(&canvas->text, name_of(canvas, listed[i]));
		appendStringInfo(&canvas->text, " (%d)</td>%s", picture->part_sizes[listed[i]],
		                 (i + 1) % LEGEND_COLUMNS == 0 || i + 1 == count ? "</tr>\n" : "");
	}
	if (count < nparts)
		append_note(canvas, psprintf("Smaller parts not listed: %d", nparts - count));
}

static void
append_heading(Canvas *canvas)
{
	static const char *const layouts[] = {
		[PICTURE_OF_VERTICES] = "layout=neato, overlap=false, sep=\"+6\"",
		[PICTURE_OF_PARTS] = "layout=neato, overlap=false, sep=\"+24\"",
		[PICTURE_MAP] = "layout=nop, splines=false"};
	const Picture *picture = &canvas->picture;

	appendStringInfo(
		&canvas->text,
		"graph ssfm {\n  graph [%s, outputorder=%s, pad=0.2, fontname=Helvetica, labelloc=t,\n    label=<<table border=\"0\" cellpadding=\"3\">\n",
		layouts[picture->kind], picture->kind == PICTURE_MAP ? "nodesfirst" : "edgesfirst");
	append_totals(canvas);
	if (picture->kind != PICTURE_OF_PARTS)
		append_legend(canvas);
	else
		append_note(canvas, "A node is a part, with its number of vertices");
	if (picture->cell_size > 0)
		append_note(canvas, "A point stands for all the vertices near it");
	if (picture->nlost_vertices > 0)
		append_note(canvas, psprintf("Vertices not drawn, %s: %d",
		                             picture->kind == PICTURE_MAP ? "for want of coordinates"
		                                                          : "in smaller parts",
		                             picture->nlost_vertices));
	if (picture->nlost_lines > 0)
		append_note(canvas, psprintf("Lighter lines not drawn: %d", picture->nlost_lines));
	appendStringInfoString(
		&canvas->text,
		"    </table>>];\n  edge [color=\"#999999\", fontname=Helvetica, fontsize=11];\n");
}

/*
 * A whole number may be a key, and a short one may have been formatted, so those stay as they are.
 */
static void
append_value(StringInfo out, Datum value, Oid type)
{
	Oid output;
	bool is_varlena;
	Decimal number = {0};

	getTypeOutputInfo(type, &output, &is_varlena);

	const char *text = OidOutputFunctionCall(output, value);

	if (is_number_type(type) && strlen(text) > MOST_EXACT_CHARACTERS && strchr(text, '.') != NULL &&
	    decimal_read(value, type, &number) == NUMBER_FINITE)
		append_number_label(out, &number);
	else
		append_label(out, text);
}

static void
append_vertex_label(Canvas *canvas, int vertex)
{
	const Attribute *label = canvas->split->label;

	if (label == NULL || vertex >= label->count)
		append_label(&canvas->text, ids_text(canvas->split->ids, vertex));
	else if (attribute_applies(label, vertex))
		append_value(&canvas->text, label->values[vertex], label->type);
	else
		append_label(&canvas->text, "");
}

static void
append_boxes(Canvas *canvas)
{
	const Picture *picture = &canvas->picture;

	appendStringInfoString(
		&canvas->text,
		"  node [shape=box, style=\"rounded,filled\", penwidth=0, fontname=Helvetica, height=0.3, width=0.3];\n");
	for (int i = 0; i < picture->nnodes; i++)
	{
		const PictureNode *node = &picture->nodes[i];

		appendStringInfo(&canvas->text, "  n%d [fillcolor=\"%s\", ", i,
		                 colour_of(canvas, node->part));
		if (picture->kind == PICTURE_OF_PARTS)
		{
			appendStringInfoString(&canvas->text, "label=<");
			append_cell_text(&canvas->text, name_of(canvas, node->part));
			appendStringInfo(&canvas->text, "<br/>(%d)>", node->size);
		}
		else
			append_vertex_label(canvas, node->vertex);
		appendStringInfoString(&canvas->text, "];\n");
	}
}

/*
 * Lines are painted in the order of their nodes, so the red ones get unseen nodes that come last.
 */
static void
append_points(Canvas *canvas)
{
	const Picture *picture = &canvas->picture;
	bool *is_on_cut = NEW_ZEROED(bool, picture->nnodes);
	double diameter =
		fmin(fmax(0.35 * MAP_SIZE / sqrt(picture->nnodes + 1), picture->cell_size), 24);

	appendStringInfo(&canvas->text,
	                 "  node [shape=point, width=%.3f, fontname=Helvetica, fontsize=11];\n",
	                 diameter / POINTS_AN_INCH);
	for (int i = 0; i < picture->nnodes; i++)
	{
		const PictureNode *node = &picture->nodes[i];

		host_tick(64);
		appendStringInfo(&canvas->text, "  n%d [pos=\"%.1f,%.1f\", color=\"%s\"", i, node->point.x,
		                 node->point.y, colour_of(canvas, node->part));
		if (picture->nnodes <= MOST_LABELLED && picture->cell_size == 0)
		{
			appendStringInfoString(&canvas->text, ", x");
			append_vertex_label(canvas, node->vertex);
		}
		appendStringInfoString(&canvas->text, "];\n");
	}
	for (const PictureLine *line = picture->lines;
	     line < picture->lines + picture->nlines && line->is_cut; line++)
		is_on_cut[line->ends[0]] = is_on_cut[line->ends[1]] = true;
	appendStringInfoString(&canvas->text, "  node [width=0.01, style=invis];\n");
	for (int i = 0; i < picture->nnodes; i++)
		if (is_on_cut[i])
			appendStringInfo(&canvas->text, "  c%d [pos=\"%.1f,%.1f\"];\n", i,
			                 picture->nodes[i].point.x, picture->nodes[i].point.y);
}

static void
append_map_line(Canvas *canvas, const PictureLine *line)
{
	const Picture *picture = &canvas->picture;

	if (line->ends[0] == line->ends[1])
		appendStringInfo(&canvas->text, "  c%d [style=filled, width=%.3f, " CUT_STYLE "];\n",
		                 line->ends[0], picture->cell_size / POINTS_AN_INCH);
	else if (line->is_cut)
		appendStringInfo(&canvas->text, "  c%d -- c%d [penwidth=2, " CUT_STYLE "];\n",
		                 line->ends[0], line->ends[1]);
	else
		appendStringInfo(&canvas->text, "  n%d -- n%d [color=\"%s\"];\n", line->ends[0],
		                 line->ends[1], colour_of(canvas, picture->nodes[line->ends[0]].part));
}

/* The first line is the heaviest between parts. */
static void
append_line(Canvas *canvas, int index)
{
	const Picture *picture = &canvas->picture;
	const PictureLine *line = &picture->lines[index];
	const Decimal *heaviest = &picture->lines[0].weight;

	appendStringInfo(&canvas->text, "  n%d -- n%d [", line->ends[0], line->ends[1]);
	append_number_label(&canvas->text, line->is_cut && index < MOST_WEIGHED ? &line->weight : NULL);
	if (line->is_cut)
		appendStringInfo(
			&canvas->text, ", penwidth=%.1f, " CUT_STYLE ", fontcolor=black",
			0.5 + (heaviest->mantissa > 0 ? 2.5 * decimal_ratio(&line->weight, heaviest) : 0));
	appendStringInfoString(&canvas->text, "];\n");
}

char *
dot_of_split(const NamedSplit *split, bool wants_parts)
{
	Canvas canvas = {.split = split, .picture = picture_create(&split->input, wants_parts)};

	initStringInfo(&canvas.text);
	append_heading(&canvas);
	if (canvas.picture.kind == PICTURE_MAP)
		append_points(&canvas);
	else
		append_boxes(&canvas);
	for (int i = 0; i < canvas.picture.nlines; i++)
	{
		host_tick(64);
		if (canvas.picture.kind == PICTURE_MAP)
			append_map_line(&canvas, &canvas.picture.lines[i]);
		else
			append_line(&canvas, i);
	}
	appendStringInfoString(&canvas.text, "}\n");
	return canvas.text.data;
}

/* The limits here keep a picture readable, and Graphviz within seconds. */
#include "draw/picture.h"

#include <math.h>

#include "base/container/union_find.h"

#define MOST_VERTICES 150
#define MOST_VERTEX_LINES 600
#define MOST_PARTS 48
#define PART_LINES_A_NODE 3
#define MOST_MAP_POINTS 6000
#define MAP_CELLS 128 /* along a side */
#define MOST_MAP_LINES 16000

enum
{
	MOST_NODES = (MAP_CELLS + 1) * (MAP_CELLS + 1)
};

/* A hyperedge is a line between each two of its nodes, or with more of them a star. */
#define MOST_PAIRED 4

typedef struct Joints
{
	Keyed *entries; /* a line's ends and whether it is cut, and an edge */
	size_t count;
	size_t capacity;
} Joints;

static void
add_to_node(Picture *picture, int *slot, const PictureInput *input, int vertex)
{
	if (*slot == NOT_DRAWN)
		picture->nodes[ *slot = picture->nnodes++] = (PictureNode){vertex, 0, input->part[vertex]};
	picture->nodes[*slot].size++;
}

static void
place_parts(Picture *picture, const PictureInput *input, int *node_of)
{
	int *node_of_part = filled_array(input->nparts, NOT_DRAWN);

	for (int i = 0; i < LESSER(input->nparts, MOST_PARTS); i++)
	{
		int part = picture->largest_first[i];

		if (picture->part_sizes[part] > 0)
			picture->nodes[node_of_part[part] = picture->nnodes++] =
				(PictureNode){0, picture->part_sizes[part], part};
	}
	for (int v = 0; v < input->nvertices; v++)
	{
		host_tick_at(v);
		node_of[v] = node_of_part[input->part[v]];
	}
	host_free(node_of_part);
}

/* Returns the longer side of the points' box, and sets its lower left corner. */
static double
extent_of(const PictureInput *input, Point *corner, int *count)
{
	Point far = {-INFINITY, -INFINITY};

	*corner = (Point){INFINITY, INFINITY};
	for (const Point *point = input->points; point < input->points + input->nvertices; point++)
	{
		host_tick(1);
		if (isnan(point->x))
			continue;
		*corner = (Point){fmin(corner->x, point->x), fmin(corner->y, point->y)};
		far = (Point){fmax(far.x, point->x), fmax(far.y, point->y)};
		++*count;
	}
	return fmax(far.x - corner->x, far.y - corner->y);
}

/* A cell lies at the mean of its vertices, and has the part of most of them if there is one. */
static void
place_on_map(Picture *picture, const PictureInput *input, int *node_of)
{
	Point corner;
	int npoints = 0;
	double extent = extent_of(input, &corner, &npoints);
	int *cells = filled_array(MOST_NODES, NOT_DRAWN);
	int *lead = NEW_ZEROED(int, input->nvertices);

	picture->cell_size = npoints > MOST_MAP_POINTS ? MAP_SIZE / MAP_CELLS : 0;
	for (int i = 0; i < input->nvertices; i++)
	{
		int v = input->by_id[i];
		Point point = input->points[v];
		int *slot = &node_of[v];

		host_tick(4);
		if (isnan(point.x))
			continue;
		point = extent > 0 ? (Point){(point.x - corner.x) / extent, (point.y - corner.y) / extent}
		                   : (Point){0};
		if (picture->cell_size > 0)
			slot =
				&cells[(int) (point.x * MAP_CELLS) * (MAP_CELLS + 1) + (int) (point.y * MAP_CELLS)];
		add_to_node(picture, slot, input, v);

		PictureNode *node = &picture->nodes[node_of[v] = *slot];

		node->point.x += (point.x * MAP_SIZE - node->point.x) / node->size;
		node->point.y += (point.y * MAP_SIZE - node->point.y) / node->size;
		node->part = lead[*slot] == 0 ? input->part[v] : node->part;
		lead[*slot] += node->part == input->part[v] ? 1 : -1;
	}
	host_free(cells);
	host_free(lead);
}

/* Writes the distinct pairs of node and part that the edge touches, in order. */
static int
touched_by(const PictureInput *input, const int *node_of, int edge, Keyed *touched)
{
	const Network *network = &input->edges->network;
	int count = 0;
	int ndistinct = 0;

	for (int at = network_first_pin(network, edge); at < network_first_pin(network, edge + 1); at++)
	{
		int v = network->pins[at];

		host_tick(2);
		if (node_of[v] != NOT_DRAWN)
			touched[count++] = (Keyed){(uint64_t) node_of[v] << 32 | input->part[v], v};
	}
	sort_keyed(touched, count);
	for (int i = 0; i < count; i++)
		if (i == 0 || touched[i].key != touched[ndistinct - 1].key)
			touched[ndistinct++] = touched[i];
	return ndistinct;
}

static Joints
find_joints(const Picture *picture, const PictureInput *input, const int *node_of)
{
	Keyed *touched = NEW_ARRAY(Keyed, input->nvertices);
	Joints joints = {0};

	for (int edge = 0; edge < input->edges->network.nedges; edge++)
	{
		int count = touched_by(input, node_of, edge, touched);
		int nhubs = count <= MOST_PAIRED || picture->kind == PICTURE_OF_PARTS ? count : 1;

		for (int i = 0; i < nhubs; i++)
			for (int j = i + 1; j < count; j++)
			{
				uint64_t ends = (touched[i].key >> 32) * MOST_NODES + (touched[j].key >> 32);
				bool is_cut = input->part[touched[i].item] != input->part[touched[j].item];

				host_tick(1);
				RESERVE(joints.entries, joints.capacity, joints.count + 1);
				joints.entries[joints.count++] = (Keyed){2 * ends + is_cut, edge};
			}
	}
	host_free(touched);
	sort_keyed(joints.entries, joints.count);
	return joints;
}

static int
most_telling_first(int left, int right, void *context)
{
	const PictureLine *lines = context;

	if (lines[left].is_cut != lines[right].is_cut)
		return lines[right].is_cut - lines[left].is_cut;
	return decimals_compare(&lines[right].weight, &lines[left].weight);
}

static void
add_lines(Picture *picture, const PictureInput *input, const int *node_of, int most)
{
	Joints joints = find_joints(picture, input, node_of);
	PictureLine *lines = NULL;
	size_t capacity = 0;
	int count = 0;
	Sum weight = {0};

	for (size_t i = 0; i < joints.count; i++)
	{
		uint64_t key = joints.entries[i].key;
		Decimal term = true_weight(input->edges, joints.entries[i].item);

		host_tick(2);
		sum_add(&weight, &term);
		if (i + 1 < joints.count && joints.entries[i + 1].key == key)
			continue;
		RESERVE(lines, capacity, count + 1);
		lines[count++] = (PictureLine){{(int) (key / 2 / MOST_NODES), (int) (key / 2 % MOST_NODES)},
		                               key % 2,
		                               sum_finish(&weight)};
	}

	int *order = identity_array(count);

	sort_items(order, count, most_telling_first, lines);
	picture->nlines = LESSER(count, most);
	picture->nlost_lines = count - picture->nlines;
	picture->lines = NEW_ARRAY(PictureLine, picture->nlines);
	for (int i = 0; lines != NULL && i < picture->nlines; i++)
		picture->lines[i] = lines[order[i]];
	host_free(joints.entries);
	host_free(lines);
	host_free(order);
}

Picture
picture_create(const PictureInput *input, bool wants_parts)
{
	int n = input->nvertices;
	int *node_of = filled_array(n, NOT_DRAWN);
	Picture picture = {input->points != NULL              ? PICTURE_MAP
	                   : wants_parts || n > MOST_VERTICES ? PICTURE_OF_PARTS
	                                                      : PICTURE_OF_VERTICES,
	                   NEW_ARRAY(PictureNode, LESSER(n, MOST_NODES)),
	                   .part_sizes = NEW_ZEROED(int, input->nparts),
	                   .largest_first = identity_array(input->nparts), .nlost_vertices = n};

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		picture.part_sizes[input->part[v]]++;
	}
	sort_items(picture.largest_first, input->nparts, greatest_key_first, picture.part_sizes);
	if (input->points != NULL)
		place_on_map(&picture, input, node_of);
	else if (picture.kind == PICTURE_OF_PARTS)
		place_parts(&picture, input, node_of);
	for (int i = 0; picture.kind == PICTURE_OF_VERTICES && i < n; i++)
		add_to_node(&picture, &node_of[input->by_id[i]], input, input->by_id[i]);
	for (int i = 0; i < picture.nnodes; i++)
		picture.nlost_vertices -= picture.nodes[i].size;
	add_lines(&picture, input, node_of,
	          picture.kind == PICTURE_MAP        ? MOST_MAP_LINES
	          : picture.kind == PICTURE_OF_PARTS ? PART_LINES_A_NODE * (picture.nnodes + 2)
	                                             : MOST_VERTEX_LINES);
	host_free(node_of);
	return picture;
}

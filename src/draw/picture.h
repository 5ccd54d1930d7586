/* Shrinks a split graph to what can be drawn: nodes that stand for vertices, and lines. */
#ifndef SSFM_PICTURE_H
#define SSFM_PICTURE_H

#include "base/number/weights.h"

#define NOT_DRAWN (-1)

/* The longer side of a map, in points. */
#define MAP_SIZE 900.0

typedef struct Point
{
	double x;
	double y;
} Point;

typedef struct PictureInput
{
	const Weighted *edges;
	int nvertices;    /* with the endpoints that are outside */
	const int *by_id; /* all of them */
	const int *part;  /* by vertex */
	int nparts;
	const Point *points; /* by vertex, with a NaN x where it has none; or NULL */
} PictureInput;

typedef enum PictureKind
{
	PICTURE_OF_VERTICES,
	PICTURE_OF_PARTS,
	PICTURE_MAP
} PictureKind;

typedef struct PictureNode
{
	int vertex; /* its first */
	int size;
	int part;
	Point point;
} PictureNode;

/* A line between parts may have one node at both ends, if that is a cell of a map. */
typedef struct PictureLine
{
	int ends[2];
	bool is_cut;
	Decimal weight;
} PictureLine;

typedef struct Picture
{
	PictureKind kind;
	PictureNode *nodes;
	int nnodes;
	PictureLine *lines; /* those between parts first, and then by falling weight */
	int nlines;
	int *part_sizes;
	int *largest_first; /* the parts */
	int nlost_vertices; /* that no node stands for */
	int nlost_lines;
	double cell_size; /* of a map whose nodes are the cells of a grid; else 0 */
} Picture;

/* Nothing in it depends on the order of the edges. */
extern Picture picture_create(const PictureInput *input, bool wants_parts);

#endif

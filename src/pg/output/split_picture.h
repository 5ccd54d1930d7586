/* A whole split for Graphviz: a map, its vertices, or its parts. */
#ifndef SSFM_SPLIT_PICTURE_H
#define SSFM_SPLIT_PICTURE_H

#include "draw/picture.h"
#include "pg/vertex/attributes.h"

typedef struct NamedSplit
{
	PictureInput input;
	char **part_names; /* NULL for the vertices that have no part */
	const Ids *ids;
	const Attribute *label; /* or NULL for the ids */
} NamedSplit;

extern char *dot_of_split(const NamedSplit *split, bool wants_parts);

#endif

/* A table of samples, whose columns are the elements. */
#ifndef SSFM_SAMPLES_H
#define SSFM_SAMPLES_H

#include "exact/objective/information.h"
#include "pg/table/source.h"
#include "pg/vertex/vertices.h"

typedef struct Samples
{
	Source *source;
	bool gaussian;
	int ncolumns;
	Field *fields;        /* by element: the vertices first, then the other columns */
	IdReader *categories; /* discrete only */
	int nrows;
	void *cells; /* row by row: doubles, or category codes */
	size_t capacity;
} Samples;

/* `model` is the argument, and may be NULL. */
extern Samples samples_open(const char *text, const char *model);

/* Reads the vertices, which name columns. */
extern void samples_choose_columns(Samples *samples, Vertices *vertices);
extern void samples_read(Samples *samples);

/* Frees the rows. There must be some, of two or more columns. */
extern Model *samples_fit(Samples *samples);

#endif

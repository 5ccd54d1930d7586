/* Labels that put vertices in classes. */
#ifndef SSFM_LABELS_H
#define SSFM_LABELS_H

/* Labels the vertices by the pair of labels that they have, which are under the counts. */
extern int *overlay_labels(const int *one, int count, const int *other, int other_count, int n);

/* Numbers the labels under `limit` that occur from 0, by first vertex, and returns their count. */
extern int renumber_labels(int *label, int n, int limit);

#endif

/* Both take linear time. */
#include "base/container/labels.h"

#include "base/container/sort.h"
#include "base/host.h"

int
renumber_labels(int *label, int n, int limit)
{
	int *number = NEW_ZEROED(int, limit);
	int count = 0;

	for (int v = 0; v < n; v++)
	{
		host_tick_at(v);
		if (number[label[v]] == 0)
			number[label[v]] = ++count;
		label[v] = number[label[v]] - 1;
	}
	host_free(number);
	return count;
}

int *
overlay_labels(const int *one, int count, const int *other, int other_count, int n)
{
	Buckets classes = buckets_by_label(one, n, count);
	int *zone = NEW_ARRAY(int, n);
	int *latest = NEW_ZEROED(int, other_count); /* one more than a place in `classes` */

	for (int label = 0; label < count; label++)
		for (int at = classes.first[label]; at < classes.first[label + 1]; at++)
		{
			int *place = &latest[other[classes.items[at]]];

			host_tick_at(at);
			if (*place <= classes.first[label])
				*place = at + 1;
			zone[classes.items[at]] = *place - 1;
		}
	buckets_free(&classes);
	host_free(latest);
	return zone;
}

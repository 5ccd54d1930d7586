/* The solvers' result: sets of elements, each with its value. */
#ifndef SSFM_SET_LIST_H
#define SSFM_SET_LIST_H

#include "base/container/sort.h"

typedef struct Set
{
	Value value;
	size_t start; /* of its members in the list's array; nested sets overlap there */
	int size;
} Set;

/* All zero is the empty list. */
typedef struct SetList
{
	Set *sets;
	int count;
	size_t capacity;
	int *members;
	size_t nmembers;
	size_t member_capacity;
} SetList;

/* Appends a set, and returns the place for the caller to write its members. */
extern int *set_list_append(SetList *list, int size, Value value);
extern void set_list_free(SetList *list);

/* The indexes with each label under `nlabels` that occurs, in the order of the labels. */
extern SetList sets_by_label(const int *label, int count, int nlabels);

extern int set_first_member(const SetList *list, int set, ItemComparator compare, void *context);

static inline int *
set_members(const SetList *list, int index)
{
	return list->members + list->sets[index].start;
}

#endif

/* A growing list of sets. */
#include "base/container/set_list.h"

#include "base/host.h"

int *
set_list_append(SetList *list, int size, Value value)
{
	RESERVE(list->sets, list->capacity, list->count + 1);
	RESERVE(list->members, list->member_capacity, list->nmembers + size);
	list->sets[list->count] = (Set){.value = value, .start = list->nmembers, .size = size};
	list->nmembers += size;
	return set_members(list, list->count++);
}

void
set_list_free(SetList *list)
{
	host_free(list->sets);
	host_free(list->members);
	*list = (SetList){0};
}

int
set_first_member(const SetList *list, int set, ItemComparator compare, void *context)
{
	const int *members = set_members(list, set);
	int first = members[0];

	for (int i = 1; i < list->sets[set].size; i++)
	{
		host_tick(2);
		if (compare(members[i], first, context) < 0)
			first = members[i];
	}
	return first;
}

SetList
sets_by_label(const int *label, int count, int nlabels)
{
	Buckets buckets = buckets_by_label(label, count, nlabels);
	SetList list = {.members = buckets.items,
	                .nmembers = buckets.first[nlabels],
	                .member_capacity = buckets.first[nlabels]};

	for (int i = 0; i < nlabels; i++)
	{
		int size = buckets.first[i + 1] - buckets.first[i];

		host_tick_at(i);
		if (size == 0)
			continue;
		RESERVE(list.sets, list.capacity, list.count + 1);
		list.sets[list.count++] = (Set){.start = buckets.first[i], .size = size};
	}
	host_free(buckets.first);
	return list;
}

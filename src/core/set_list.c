/* A growing list of sets. */
#include "core/set_list.h"

#include "core/host.h"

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

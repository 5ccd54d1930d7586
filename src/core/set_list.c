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

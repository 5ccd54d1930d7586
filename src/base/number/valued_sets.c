/* A growing list of sets with their true numbers. */
#include "base/number/valued_sets.h"

#include "base/host.h"

int *
valued_sets_append(ValuedSets *sets, int size, SetNumbers numbers)
{
	RESERVE(sets->numbers, sets->capacity, sets->list.count + 1);
	sets->numbers[sets->list.count] = numbers;
	return set_list_append(&sets->list, size, (Value){0});
}

void
valued_sets_free(ValuedSets *sets)
{
	set_list_free(&sets->list);
	host_free(sets->numbers);
}

/* Open addressing with linear probing, at most half full. */
#include "constraint/term/code_map.h"

#include "base/container/random.h"
#include "base/host.h"

static CodeEntry *
slot_for(const CodeMap *map, int key)
{
	uint32_t at = (uint32_t) random_mix(key) & (map->capacity - 1);

	while (map->slots[at].key != 0 && map->slots[at].key != key)
		at = (at + 1) & (map->capacity - 1);
	return &map->slots[at];
}

static void
grow(CodeMap *map)
{
	CodeMap larger = {.capacity = GREATER(2 * map->capacity, 8), .count = map->count};

	larger.slots = NEW_ZEROED(CodeEntry, larger.capacity);
	for (uint32_t at = 0; at < map->capacity; at++)
	{
		host_tick_at(at);
		if (map->slots[at].key != 0)
			*slot_for(&larger, map->slots[at].key) = map->slots[at];
	}
	host_free(map->slots);
	*map = larger;
}

int *
code_map_at(CodeMap *map, int code)
{
	if (map->capacity == 0)
		grow(map);

	CodeEntry *slot = slot_for(map, code + 1);

	if (slot->key == 0)
	{
		if (2 * ++map->count > map->capacity)
		{
			grow(map);
			slot = slot_for(map, code + 1);
		}
		slot->key = code + 1;
	}
	return &slot->value;
}

int
code_map_get(const CodeMap *map, int code)
{
	return map->capacity > 0 ? slot_for(map, code + 1)->value : 0;
}

void
code_map_release(void *map)
{
	host_free(((CodeMap *) map)->slots);
}

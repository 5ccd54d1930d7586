/*
 * A prefix is known by its size. It is the last ordering's prefix of that size if none of its
 * elements came later there, so sets are matched exactly and in constant time.
 */
#include "exact/objective/replay.h"

#include "base/host.h"

/* Each of two logs may take this part of the room, and for a moment twice that as it grows. */
#define ROOM_PARTS 8

typedef struct Entry
{
	int cluster;
	int prefix_size;
	Difference gain;
} Entry;

typedef struct Log
{
	int *rank;       /* by element: how many came before it */
	int *cluster_of; /* by element; -1 outside the clusters */
	int *size;       /* by cluster */
	Entry *entries;  /* by rising prefix */
	size_t count;
	size_t capacity;
} Log;

struct Replay
{
	int nelements;
	size_t most_entries;
	Log last;
	Log present;
	int prefix_size;
	int latest_rank; /* of the prefix's elements, in the last ordering */
	size_t nread;    /* of the last ordering's entries */
	int *same;       /* by present cluster: the last ordering's equal one, or -1 */
	Entry *recalled; /* by the last ordering's cluster */
};

static Log
empty_log(int nelements)
{
	Log log = {.rank = NEW_ARRAY(int, nelements),
	           .cluster_of = NEW_ARRAY(int, nelements),
	           .size = NEW_ARRAY(int, nelements)};

	for (int element = 0; element < nelements; element++)
	{
		log.rank[element] = element;
		log.cluster_of[element] = -1;
	}
	return log;
}

static void
free_log(Log *log)
{
	host_free(log->rank);
	host_free(log->cluster_of);
	host_free(log->size);
	host_free(log->entries);
}

Replay *
replay_create(int nelements, int64_t room)
{
	Replay *replay = NEW_ARRAY(Replay, 1);

	*replay = (Replay){.nelements = nelements,
	                   .most_entries = GREATER(room, 0) / ROOM_PARTS / sizeof(Entry),
	                   .last = empty_log(nelements),
	                   .present = empty_log(nelements),
	                   .same = NEW_ARRAY(int, nelements),
	                   .recalled = NEW_ARRAY(Entry, nelements)};
	return replay;
}

void
replay_destroy(Replay *replay)
{
	free_log(&replay->last);
	free_log(&replay->present);
	host_free(replay->same);
	host_free(replay->recalled);
	host_free(replay);
}

static int
equal_cluster(const Log *log, const int *members, int count)
{
	int cluster = log->cluster_of[members[0]];

	for (int i = 1; i < count; i++)
		if (log->cluster_of[members[i]] != cluster)
			return -1;
	return cluster >= 0 && log->size[cluster] == count ? cluster : -1;
}

void
replay_start(Replay *replay, const Buckets *clusters, int count, int *order)
{
	Log spent = replay->last;
	Log *present = &replay->present;
	Keyed *by_rank = NEW_ARRAY(Keyed, count);

	replay->last = *present;
	*present = spent;
	present->count = replay->nread = 0;
	replay->prefix_size = replay->latest_rank = 0;
	host_tick(replay->nelements);
	for (int element = 0; element < replay->nelements; element++)
	{
		present->cluster_of[element] = -1;
		replay->recalled[element].prefix_size = -1;
	}
	for (int cluster = 0; cluster < count; cluster++)
	{
		const int *members = clusters->items + clusters->first[cluster];
		int size = present->size[cluster] = clusters->first[cluster + 1] - clusters->first[cluster];

		for (int i = 0; i < size; i++)
			present->cluster_of[members[i]] = cluster;
		replay->same[cluster] = equal_cluster(&replay->last, members, size);
		by_rank[cluster] = (Keyed){replay->last.rank[members[0]], cluster};
	}
	sort_keyed(by_rank, count);
	for (int at = 0; at < count; at++)
		order[at] = by_rank[at].item;
	host_free(by_rank);
}

void
replay_extend(Replay *replay, const int *members, int count)
{
	const Log *last = &replay->last;

	for (int i = 0; i < count; i++)
	{
		replay->present.rank[members[i]] = replay->prefix_size++;
		replay->latest_rank = GREATER(replay->latest_rank, last->rank[members[i]]);
	}
	if (replay->latest_rank >= replay->prefix_size)
		return;
	for (; replay->nread < last->count; replay->nread++)
	{
		const Entry *entry = &last->entries[replay->nread];

		if (entry->prefix_size > replay->prefix_size)
			break;
		host_tick_at(replay->nread);
		replay->recalled[entry->cluster] = *entry;
	}
}

bool
replay_recall(const Replay *replay, int cluster, Difference *gain)
{
	int same = replay->same[cluster];

	if (same < 0 || replay->recalled[same].prefix_size != replay->prefix_size)
		return false;
	*gain = replay->recalled[same].gain;
	return true;
}

/* A full log keeps the early prefixes, which are the likeliest to come again. */
void
replay_record(Replay *replay, int cluster, Difference gain)
{
	Log *log = &replay->present;

	if (log->count == replay->most_entries)
		return;
	if (log->count == log->capacity)
	{
		log->capacity = LESSER(2 * log->capacity + replay->nelements, replay->most_entries);
		log->entries = host_resize(log->entries, log->capacity, sizeof(Entry));
	}
	log->entries[log->count++] = (Entry){cluster, replay->prefix_size, gain};
}

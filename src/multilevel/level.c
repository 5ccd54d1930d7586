/* Contracts levels, merging parallel arcs and equal nets, and reads costs off them. */
#include "multilevel/level.h"

#include "core/random.h"

/* Gathering over a net costs its size for each pin, and says little about any one pair. */
#define LARGEST_GATHERED_NET 64

#define PREFETCH_DISTANCE 4

static void
sort_pins(int *pins, int count)
{
	if (count > LARGEST_GATHERED_NET)
	{
		sort_ints(pins, count);
		return;
	}
	for (int i = 1; i < count; i++)
	{
		int pin = pins[i];
		int at = i;

		for (; at > 0 && pins[at - 1] > pin; at--)
			pins[at] = pins[at - 1];
		pins[at] = pin;
	}
}

/* The nets' images, each sorted, with their hashes. One that has lost a pin is cut already. */
typedef struct Images
{
	int *pins;
	int *first;
	Net *costs;
	Keyed *by_hash;
	int count;
} Images;

static Images
find_images(const Level *level, const int *label, int n)
{
	const Network *nets = &level->nets;
	Images images = {NEW_ARRAY(int, nets->first_pin[nets->nedges]),
	                 NEW_ZEROED(int, nets->nedges + 1), NEW_ARRAY(Net, nets->nedges),
	                 NEW_ARRAY(Keyed, nets->nedges)};
	int *latest_net = NEW_ZEROED(int, nets->nedges > 0 ? n : 0);

	for (int net = 0; net < nets->nedges; net++)
	{
		int *pins = images.pins + images.first[images.count];
		Net cost = level->costs[net];
		uint64_t hash = 0;
		int size = 0;

		host_tick(4 * (int64_t) (nets->first_pin[net + 1] - nets->first_pin[net]));
		for (int at = nets->first_pin[net]; at < nets->first_pin[net + 1]; at++)
		{
			int image = label[nets->pins[at]];

			if (image == DROPPED)
				cost.once = 0;
			else if (latest_net[image] != net + 1)
			{
				latest_net[pins[size++] = image] = net + 1;
				hash += random_mix(image + 1);
			}
		}
		if (size < 2)
			continue;
		sort_pins(pins, size);
		images.costs[images.count] = cost;

		/* The first pin leads, which keeps nets near their vertices. */
		images.by_hash[images.count] = (Keyed){(uint64_t) pins[0] << 32 | hash >> 32, images.count};
		images.first[images.count + 1] = images.first[images.count] + size;
		images.count++;
	}
	host_free(latest_net);
	return images;
}

static int
compare_images(int left, int right, void *context)
{
	const Images *images = context;
	int size = images->first[left + 1] - images->first[left];
	int order = size - (images->first[right + 1] - images->first[right]);

	for (int i = 0; i < size && order == 0; i++)
		order = images->pins[images->first[left] + i] - images->pins[images->first[right] + i];
	return order;
}

/* In an order that depends on their pins alone, with equal ones side by side. */
static int *
sort_images(Images *images)
{
	int *order = NEW_ARRAY(int, images->count);
	bool collided = false;

	sort_keyed(images->by_hash, images->count);
	for (int i = 0, run = 0; i < images->count; i++)
	{
		host_tick(2);
		order[i] = images->by_hash[i].item;
		collided |= i > run && compare_images(order[run], order[i], images) != 0;
		if (i + 1 < images->count && images->by_hash[i + 1].key == images->by_hash[i].key)
			continue;
		if (collided)
			sort_items(order + run, i + 1 - run, compare_images, images);
		collided = false;
		run = i + 1;
	}
	return order;
}

/* Returns the nets that are down to two pins, as a graph. */
static Network
contract_nets(const Level *from, Level *to, const int *label)
{
	Images images = find_images(from, label, to->n);
	int *order = sort_images(&images);
	Network pairs = {to->n, .pins = NEW_ARRAY(int, 2 * (size_t) images.count),
	                 .weights = NEW_ARRAY(Weight, images.count)};
	Network *nets = &to->nets;

	*nets = (Network){to->n, .pins = NEW_ARRAY(int, images.first[images.count]),
	                  .first_pin = NEW_ZEROED(int, images.count + 1)};
	to->costs = NEW_ZEROED(Net, images.count);
	for (int i = 0; i < images.count; i++)
	{
		const int *pins = images.pins + images.first[order[i]];
		int size = images.first[order[i] + 1] - images.first[order[i]];
		Net cost = images.costs[order[i]];

		host_tick(size);
		if (size == 2)
		{
			network_add_edge(&pairs, pins[0], pins[1], cost.per_part + cost.once);
			continue;
		}
		if (i == 0 || compare_images(order[i - 1], order[i], &images) != 0)
		{
			memcpy(nets->pins + nets->first_pin[nets->nedges], pins, size * sizeof(int));
			nets->first_pin[nets->nedges + 1] = nets->first_pin[nets->nedges] + size;
			nets->nedges++;
		}
		to->costs[nets->nedges - 1].per_part += cost.per_part;
		to->costs[nets->nedges - 1].once += cost.once;
	}
	to->incidence = network_incidence(nets);
	host_free(images.pins);
	host_free(images.first);
	host_free(images.costs);
	host_free(images.by_hash);
	host_free(order);
	return pairs;
}

typedef struct ArcWriter
{
	Arc *arcs;
	int *place; /* by head: one more than the index of the latest arc to it */
	int first;  /* of the vertex in hand */
	int count;
} ArcWriter;

static inline void
write_arc(ArcWriter *writer, int head, Weight weight)
{
	if (writer->place[head] > writer->first)
		writer->arcs[writer->place[head] - 1].weight += weight;
	else
	{
		writer->arcs[writer->count++] = (Arc){weight, head};
		writer->place[head] = writer->count;
	}
}

static void
contract_arcs(const Level *from, Level *to, const int *label, const Buckets *classes,
              const Network *pairs)
{
	Buckets paired = pairs->nedges > 0 ? network_incidence(pairs) : (Buckets){0};
	size_t most = (size_t) from->first[from->n] + 2 * (size_t) pairs->nedges;
	ArcWriter writer = {NEW_ARRAY(Arc, LESSER(most, (size_t) to->n * to->n)),
	                    NEW_ZEROED(int, to->n)};
	int nmembers = classes->first[to->n];

	for (int tail = 0; tail < to->n; tail++)
	{
		to->first[tail] = writer.first = writer.count;
		for (int at = classes->first[tail]; at < classes->first[tail + 1]; at++)
		{
			int v = classes->items[at];

			host_tick(1 + from->first[v + 1] - from->first[v]);
			if (at + 2 * PREFETCH_DISTANCE < nmembers)
			{
				__builtin_prefetch(&from->first[classes->items[at + 2 * PREFETCH_DISTANCE]]);
				__builtin_prefetch(
					&from->arcs[from->first[classes->items[at + PREFETCH_DISTANCE]]]);
			}
			for (int a = from->first[v]; a < from->first[v + 1]; a++)
			{
				int head = label[from->arcs[a].head];

				if (head != tail && head != DROPPED)
					write_arc(&writer, head, from->arcs[a].weight);
			}
		}
		for (int at = paired.first ? paired.first[tail] : 0;
		     paired.first && at < paired.first[tail + 1]; at++)
		{
			const int *pins = pairs->pins + 2 * (size_t) paired.items[at];

			write_arc(&writer, pins[pins[0] == tail], pairs->weights[paired.items[at]]);
		}
	}
	to->first[to->n] = writer.count;
	to->arcs = host_resize(writer.arcs, writer.count, sizeof(Arc));
	host_free(writer.place);
	buckets_free(&paired);
}

static void
contract_contents(const Level *from, Level *to, const Buckets *classes)
{
	const Buckets *elements = &from->elements;

	if (elements->first != NULL)
		to->elements =
			(Buckets){NEW_ZEROED(int, to->n + 1), NEW_ARRAY(int, elements->first[from->n])};
	for (int merged = 0, count = 0; merged < to->n; merged++)
	{
		for (int at = classes->first[merged]; at < classes->first[merged + 1]; at++)
		{
			int v = classes->items[at];

			host_tick(to->nloads);
			for (int load = 0; load < to->nloads; load++)
				to->loads[(size_t) merged * to->nloads + load] += level_loads(from, v)[load];
			for (int i = elements->first ? elements->first[v] : 0;
			     elements->first && i < elements->first[v + 1]; i++)
				to->elements.items[count++] = elements->items[i];
		}
		if (elements->first != NULL)
			to->elements.first[merged + 1] = count;
	}
}

Level *
level_contract(const Level *level, const int *label, int n)
{
	Level to = {.n = n,
	            .first = NEW_ARRAY(int, n + 1),
	            .nloads = level->nloads,
	            .loads = NEW_ZEROED(Wide, (size_t) n * level->nloads)};
	Buckets classes = buckets_by_label(label, level->n, n);
	Network pairs = contract_nets(level, &to, label);

	contract_arcs(level, &to, label, &classes, &pairs);
	contract_contents(level, &to, &classes);
	network_free(&pairs);
	buckets_free(&classes);
	return host_copy(&to, 1, sizeof(to));
}

void
level_destroy(Level *level)
{
	host_free(level->first);
	host_free(level->arcs);
	network_free(&level->nets);
	host_free(level->costs);
	buckets_free(&level->incidence);
	host_free(level->loads);
	buckets_free(&level->elements);
	host_free(level);
}

Weight
level_cost(const Level *level, const int *part, int nparts)
{
	const Network *nets = &level->nets;
	int *latest_net = NEW_ZEROED(int, nets->nedges > 0 ? nparts : 0);
	Weight cost = 0;

	for (int v = 0; v < level->n; v++)
	{
		host_tick(1 + level->first[v + 1] - level->first[v]);
		for (int a = level->first[v]; a < level->first[v + 1]; a++)
			cost += part[level->arcs[a].head] < part[v] ? level->arcs[a].weight : 0;
	}
	for (int net = 0; net < nets->nedges; net++)
	{
		int ntouched = 0;

		host_tick(nets->first_pin[net + 1] - nets->first_pin[net]);
		for (int at = nets->first_pin[net]; at < nets->first_pin[net + 1]; at++)
		{
			ntouched += latest_net[part[nets->pins[at]]] != net + 1;
			latest_net[part[nets->pins[at]]] = net + 1;
		}
		if (ntouched > 1)
			cost += (ntouched - 1) * level->costs[net].per_part + level->costs[net].once;
	}
	host_free(latest_net);
	return cost;
}

Gatherer
gatherer_create(int nlabels)
{
	return (Gatherer){NEW_ZEROED(Weight, nlabels), NEW_ARRAY(int, nlabels + 1)};
}

void
gatherer_destroy(Gatherer *gatherer)
{
	host_free(gatherer->sums);
	host_free(gatherer->met);
}

void
gather_ties(Gatherer *gatherer, const Level *level, const int *label, int vertex)
{
	const Network *nets = &level->nets;
	Gatherer local = *gatherer;

	host_tick(1 + level->first[vertex + 1] - level->first[vertex]);
	for (int a = level->first[vertex]; a < level->first[vertex + 1]; a++)
		if (label[level->arcs[a].head] >= 0)
			gatherer_add(&local, label[level->arcs[a].head], level->arcs[a].weight);
	for (int i = level->incidence.first[vertex]; i < level->incidence.first[vertex + 1]; i++)
	{
		int net = level->incidence.items[i];
		int size = nets->first_pin[net + 1] - nets->first_pin[net];

		if (size > LARGEST_GATHERED_NET)
			continue;

		Weight share = 1 + (level->costs[net].per_part + level->costs[net].once) / (size - 1);

		host_tick(size);
		for (int at = nets->first_pin[net]; at < nets->first_pin[net + 1]; at++)
			if (nets->pins[at] != vertex && label[nets->pins[at]] >= 0)
				gatherer_add(&local, label[nets->pins[at]], share);
	}
	gatherer->nmet = local.nmet;
}

/*
 * Oracle access, and the two pendant-pair finders that need nothing but an oracle.
 *
 * Both build a legal order greedily, in O(k^2) calls for k blocks. With W the
 * blocks so far, Queyranne takes the v of least f(W + v) - f(v), and Rizzi the v
 * of largest d(W, v). The first key is wrong for Rizzi's functions.
 */
#include "exact/paper/objective.h"

#include <math.h>

#include "base/container/union_find.h"

Value
objective_value(Objective *objective, const int *members, int count)
{
	objective_count_call(objective);
	host_tick(count);
	return objective->value(objective, members, count);
}

Value
objective_between(Objective *objective, const int *a, int a_count, const int *b, int b_count)
{
	objective_count_call(objective);
	host_tick(a_count + b_count);
	return objective->between(objective, a, a_count, b, b_count);
}

int
complement_of(const int *members, int count, int nelements, int *complement)
{
	int size = 0;

	host_tick(nelements);
	memset(complement, 0, nelements * sizeof(int));
	for (int i = 0; i < count; i++)
		complement[members[i]] = 1;
	for (int element = 0; element < nelements; element++)
		if (complement[element] == 0)
			complement[size++] = element;
	return size;
}

Value
value_from_between(Objective *objective, const int *members, int count)
{
	int *rest = NEW_ARRAY(int, objective->nelements);
	int rest_count = complement_of(members, count, objective->nelements, rest);
	Value value = objective->between(objective, members, count, rest, rest_count);

	host_free(rest);
	return value;
}

int
objective_compare(const Objective *objective, Value left, Value right)
{
	double size = fmax(fmax(fabs(left.real), fabs(right.real)), objective->noise_floor);

	if (left.whole != right.whole)
		return left.whole < right.whole ? -1 : 1;
	if (fabs(left.real - right.real) <= (objective->exact ? 0 : TIE_TOLERANCE * size))
		return 0;
	return left.real < right.real ? -1 : 1;
}

/* How strongly a block is tied to the prefix, which it follows directly in `members`. */
typedef Value (*Attachment)(Objective *objective, const int *members, int prefix_size,
                            int block_size, Value block_value);

static Value
queyranne_attachment(Objective *objective, const int *members, int prefix_size, int block_size,
                     Value block_value)
{
	Value joint = objective_value(objective, members, prefix_size + block_size);

	return (Value){block_value.whole - joint.whole, block_value.real - joint.real};
}

static Value
rizzi_attachment(Objective *objective, const int *members, int prefix_size, int block_size,
                 Value block_value)
{
	return objective_between(objective, members, prefix_size, members + prefix_size, block_size);
}

static int
copy_block(const Blocks *blocks, int block, int *to)
{
	const Buckets *members = &blocks->members;
	int size = members->first[block + 1] - members->first[block];

	memcpy(to, members->items + members->first[block], size * sizeof(int));
	return size;
}

/* The last block needs no key, so the oracle never sees the whole set. */
static PendantPair
legal_order(Objective *objective, const Blocks *blocks, const Value *values, Attachment attachment)
{
	int *order = identity_array(blocks->count);
	int *prefix = NEW_ARRAY(int, objective->nelements);
	int prefix_size = copy_block(blocks, 0, prefix);

	for (int next = 1; next < blocks->count - 1; next++)
	{
		Value best = {0};

		for (int at = next; at < blocks->count; at++)
		{
			int block = order[at];
			int size = copy_block(blocks, block, prefix + prefix_size);
			Value key = attachment(objective, prefix, prefix_size, size, values[block]);

			if (at == next || key.whole > best.whole || key.real > best.real)
			{
				best = key;
				order[at] = order[next];
				order[next] = block;
			}
		}
		prefix_size += copy_block(blocks, order[next], prefix + prefix_size);
	}

	PendantPair pair = {order[blocks->count - 2], order[blocks->count - 1]};

	host_free(order);
	host_free(prefix);
	return pair;
}

PendantPair
queyranne_pendant_pair(Objective *objective, const Blocks *blocks, const Value *values)
{
	return legal_order(objective, blocks, values, queyranne_attachment);
}

PendantPair
rizzi_pendant_pair(Objective *objective, const Blocks *blocks, const Value *values)
{
	return legal_order(objective, blocks, values, rizzi_attachment);
}

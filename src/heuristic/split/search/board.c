/* The reports take turns in a ring. */
#include "heuristic/split/search/board.h"

#define ALIGNED(bytes) (((bytes) + 15) / 16 * 16)

/* The square root, which lets the longest chain of units grow as fast. */
int
units_at_once(int unit)
{
	int count = 2;

	while (count < MOST_AT_ONCE && count * count <= unit)
		count++;
	return count;
}

Board
board_create(int nunits, size_t report_bytes)
{
	return (Board){nunits, 0, LESSER(nunits, 3 * units_at_once(nunits - 1)), ALIGNED(report_bytes)};
}

size_t
board_size(const Board *board)
{
	return ALIGNED(sizeof(Board)) + board->nreports * board->report_bytes;
}

int
board_take(Board *board)
{
	for (int unit = board->ndone; unit < board->end && parents_end(unit) <= board->ndone; unit++)
		if (board->taken[unit % board->nreports] != unit + 1)
		{
			board->taken[unit % board->nreports] = unit + 1;
			board->posted[unit % board->nreports] = 0;
			return unit;
		}
	return NO_UNIT;
}

void
board_give_back(Board *board, int unit)
{
	board->taken[unit % board->nreports] = 0;
}

void
board_post(Board *board, int unit, bool is_last)
{
	board->posted[unit % board->nreports] = unit + 1;
	board->end = is_last ? LESSER(board->end, unit + 1) : board->end;
	while (!board_is_done(board) && board_has_report(board, board->ndone))
		board->ndone++;
}

void *
board_report(Board *board, int unit)
{
	return (char *) board + ALIGNED(sizeof(Board)) + unit % board->nreports * board->report_bytes;
}

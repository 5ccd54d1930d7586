/*
 * Works through the queue of place_tenants.sql, and runs COMMAND COPY SOURCE TARGET for each move.
 *
 *   cc libpq_mover.c -I"$(pg_config --includedir)" -lpq -o libpq_mover
 *   ./libpq_mover ./copy-data
 *
 * A new copy's SOURCE is empty. Several movers may run at once, and share each wave. A move stays
 * locked while its command runs, and leaves the queue only if that succeeds. So after any failure,
 * start a mover again. The command must be safe to repeat.
 */
#include <libpq-fe.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* No wave starts before the last move of the one before it has committed. */
static const char claim[] =
	"SELECT wave, copy, source, target, EXISTS (SELECT FROM copies WHERE id = copy)"
	" FROM moves"
	" WHERE wave = (SELECT min(wave) FROM moves)"
	" ORDER BY copy LIMIT 1 FOR UPDATE SKIP LOCKED";

/* On an error it exits, and the server takes back the transaction. */
static PGresult *
run(PGconn *connection, const char *query, int count, const char *const *parameters)
{
	PGresult *result = PQexecParams(connection, query, count, NULL, parameters, NULL, NULL, 0);

	if (PQresultStatus(result) != PGRES_COMMAND_OK && PQresultStatus(result) != PGRES_TUPLES_OK)
	{
		fprintf(stderr, "%s", PQerrorMessage(connection));
		exit(EXIT_FAILURE);
	}
	return result;
}

/* No shell sees the names. */
static bool
copy_data(char *command, const PGresult *move)
{
	char *arguments[] = {command, PQgetvalue(move, 0, 1), PQgetvalue(move, 0, 2),
	                     PQgetvalue(move, 0, 3), NULL};
	pid_t child;
	int status;

	return posix_spawnp(&child, command, NULL, NULL, arguments, environ) == 0 &&
	       waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

/* Returns false if none is free. */
static bool
make_move(PGconn *connection, char *command)
{
	PQclear(run(connection, "BEGIN", 0, NULL));

	PGresult *move = run(connection, claim, 0, NULL);
	bool is_claimed = PQntuples(move) > 0;
	bool is_deleted = is_claimed && *PQgetvalue(move, 0, 4) == 'f';

	if (is_claimed && !is_deleted && !copy_data(command, move))
	{
		fprintf(stderr, "%s failed for copy %s, which stays in the queue\n", command,
		        PQgetvalue(move, 0, 1));
		exit(EXIT_FAILURE);
	}
	if (is_claimed)
		PQclear(run(connection, "CALL finish_move($1, $2)", 2,
		            (const char *[]){PQgetvalue(move, 0, 0), PQgetvalue(move, 0, 1)}));
	PQclear(move);
	PQclear(run(connection, "COMMIT", 0, NULL));
	return is_claimed;
}

static bool
has_moves(PGconn *connection)
{
	PGresult *result = run(connection, "SELECT FROM moves LIMIT 1", 0, NULL);
	bool has_any = PQntuples(result) > 0;

	PQclear(result);
	return has_any;
}

int
main(int argc, char **argv)
{
	if (argc != 2)
	{
		fprintf(stderr, "usage: %s COMMAND\n", argv[0]);
		return EXIT_FAILURE;
	}

	PGconn *connection = PQconnectdb("");

	if (PQstatus(connection) != CONNECTION_OK)
	{
		fprintf(stderr, "%s", PQerrorMessage(connection));
		PQfinish(connection);
		return EXIT_FAILURE;
	}
	while (has_moves(connection))
		if (!make_move(connection, argv[1]))
			sleep(1);
	PQfinish(connection);
	return EXIT_SUCCESS;
}

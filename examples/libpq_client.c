/*
 * Prints the cheapest groups of at most SIZE vertices in a table of edges.
 *
 *   cc libpq_client.c -I"$(pg_config --includedir)" -lpq -o libpq_client
 *   ./libpq_client lines 4
 *
 * It connects as PGHOST, PGDATABASE and the other libpq variables say.
 */
#include <libpq-fe.h>
#include <stdio.h>
#include <string.h>

enum
{
	EXIT_OK,
	EXIT_ERROR,
	EXIT_BAD_INPUT
};

/* ssfm's arguments are SQL. The casts let through only a table's name and an integer. */
static const char query[] =
	"SELECT value, members FROM ssfm_minimize($1::regclass::text, format('count(*) <= %L', $2::int))";

static int
report_error(const PGconn *connection, const PGresult *result)
{
	const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);

	if (state != NULL && strcmp(state, "42P01") == 0)
	{
		fprintf(stderr, "there is no such table\n");
		return EXIT_BAD_INPUT;
	}

	/* Class 22 is bad data, such as a negative weight. The message names the edge. */
	if (state != NULL && strncmp(state, "22", 2) == 0)
	{
		fprintf(stderr, "bad data: %s\n", PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY));
		return EXIT_BAD_INPUT;
	}
	fprintf(stderr, "%s", PQerrorMessage(connection));
	return EXIT_ERROR;
}

int
main(int argc, char **argv)
{
	if (argc != 3)
	{
		fprintf(stderr, "usage: %s TABLE SIZE\n", argv[0]);
		return EXIT_ERROR;
	}

	PGconn *connection = PQconnectdb("");

	if (PQstatus(connection) != CONNECTION_OK)
	{
		fprintf(stderr, "%s", PQerrorMessage(connection));
		PQfinish(connection);
		return EXIT_ERROR;
	}

	const char *parameters[] = {argv[1], argv[2]};
	PGresult *result = PQexecParams(connection, query, 2, NULL, parameters, NULL, NULL, 0);
	int status =
		PQresultStatus(result) == PGRES_TUPLES_OK ? EXIT_OK : report_error(connection, result);

	for (int row = 0; row < PQntuples(result); row++)
		printf("%s\t%s\n", PQgetvalue(result, row, 0), PQgetvalue(result, row, 1));
	PQclear(result);
	PQfinish(connection);
	return status;
}

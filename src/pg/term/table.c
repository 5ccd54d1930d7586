/* The vocabulary of `subject_to`. A new term is a line here, and a builder. */
#include "pg/server.h"

#include "pg/term/clause.h"

const TermSyntax hereditary_terms[] = {
	{"count", OPERANDS_STAR, COMPARE_AT_MOST, "count(*) <= k", build_sum, .takes_floor = true},
	{"count", OPERANDS_PRESENCE, COMPARE_AT_MOST, "count(e) <= k", build_sum, .takes_floor = true},
	{"count", OPERANDS_DISTINCT, COMPARE_AT_MOST, "count(DISTINCT e) <= k", build_distinct,
     .takes_floor = true},
	{"sum", OPERANDS_ONE, COMPARE_AT_MOST, "sum(e) <= b", build_sum, .takes_floor = true},
	{"volume", OPERANDS_NONE, COMPARE_AT_MOST, "volume() <= b", build_sum, .takes_floor = true},
	{"every", OPERANDS_ONE, COMPARE_NONE, "every(p)", build_every},
	{"bool_and", OPERANDS_ONE, COMPARE_NONE, "bool_and(p)", build_every},
	{"max", OPERANDS_ONE, COMPARE_AT_MOST, "max(e) <= c", build_extremum},
	{"min", OPERANDS_ONE, COMPARE_AT_LEAST, "min(e) >= c", build_extremum},
	{"count_per", OPERANDS_NULLABLE, COMPARE_AT_MOST, "count_per(e) <= k", build_count_per},
	{"acyclic", OPERANDS_TWO, COMPARE_NONE, "acyclic(e1, e2)", build_acyclic},
	{"linearly_independent", OPERANDS_ONE, COMPARE_NONE, "linearly_independent(e)", build_linear},
	{"disjoint", OPERANDS_ONE, COMPARE_NONE, "disjoint(e)", build_disjoint},
	{"clique", OPERANDS_OTHER_EDGES, COMPARE_NONE, "clique()", build_shape, &clique_shape},
	{"independent", OPERANDS_OTHER_EDGES, COMPARE_NONE, "independent()", build_shape,
     &max_degree_shape},
	{"triangle_free", OPERANDS_OTHER_EDGES, COMPARE_NONE, "triangle_free()", build_shape,
     &triangle_free_shape},
	{"forest", OPERANDS_OTHER_EDGES, COMPARE_NONE, "forest()", build_shape, &forest_shape},
	{"bipartite", OPERANDS_OTHER_EDGES, COMPARE_NONE, "bipartite()", build_shape, &bipartite_shape},
	{"max_degree", OPERANDS_OTHER_EDGES, COMPARE_AT_MOST, "max_degree() <= d", build_shape,
     &max_degree_shape},
	{"planar", OPERANDS_OTHER_EDGES, COMPARE_NONE, "planar()", build_minor_shape, &planar_shape},
	{"outerplanar", OPERANDS_OTHER_EDGES, COMPARE_NONE, "outerplanar()", build_minor_shape,
     &outerplanar_shape},
	{"series_parallel", OPERANDS_OTHER_EDGES, COMPARE_NONE, "series_parallel()", build_minor_shape,
     &series_parallel_shape},
	{"satisfies", OPERANDS_CONSTANT, COMPARE_NONE, "satisfies('my_check')", build_satisfies},
	{NULL},
};

const TermSyntax window_term = {"max", OPERANDS_ONE, COMPARE_AT_MOST, "max(e) - min(e) <= c",
                                build_window};

const TermSyntax balance_term = {
	"sum", OPERANDS_ONE, COMPARE_AT_MOST, "sum(e1) - sum(e2) <= b", build_sum, .takes_floor = true};

/* For the parts of a split. They are not hereditary, nor are the floors of those above. */
const TermSyntax part_terms[] = {
	{"bool_or", OPERANDS_ONE, COMPARE_NONE, "bool_or(p)", build_bool_or},
	{"connected", OPERANDS_OTHER_EDGES, COMPARE_NONE, "connected()", build_connected},
	{NULL},
};

/* For ssfm_maximal. Each builder turns its term into a limit on the vertices taken away. */
const TermSyntax kept_terms[] = {
	{"count", OPERANDS_STAR, COMPARE_AT_LEAST, "count(*) >= k", build_sum},
	{"count", OPERANDS_PRESENCE, COMPARE_AT_LEAST, "count(e) >= k", build_sum},
	{"count", OPERANDS_DISTINCT, COMPARE_AT_LEAST, "count(DISTINCT e) >= k", build_distinct},
	{"sum", OPERANDS_ONE, COMPARE_AT_LEAST, "sum(e) >= b", build_sum},
	{"volume", OPERANDS_NONE, COMPARE_AT_LEAST, "volume() >= b", build_sum},
	{"bool_or", OPERANDS_ONE, COMPARE_NONE, "bool_or(p)", build_bool_or},
	{"satisfies", OPERANDS_CONSTANT, COMPARE_NONE, "satisfies('my_check')", build_satisfies},
	{NULL},
};

\echo Use "CREATE EXTENSION ssfm" to load this file. \quit

CREATE TYPE ssfm_set AS (set_id int, value numeric, size int, members text[]);

COMMENT ON TYPE ssfm_set IS 'a set of vertices, with its value';

-- These functions run the caller's SQL, so they are volatile and parallel unsafe.

CREATE FUNCTION ssfm_minimize(
    edges text,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    vertex_cost text DEFAULT NULL)
RETURNS SETOF ssfm_set
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_minimize(text, text, text, text) IS
    'every minimal feasible set of least cut value';

CREATE FUNCTION ssfm_maximal(
    edges text,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL)
RETURNS TABLE (set_id int, value numeric, size int, excluded text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_maximal(text, text, text) IS
    'every maximal kept set of least cut value, listed by what it excludes';

CREATE FUNCTION ssfm_extreme_sets(
    edges text,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL)
RETURNS TABLE (set_id int, parent_id int, value numeric, margin numeric, size int, members text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 100;

COMMENT ON FUNCTION ssfm_extreme_sets(text, text, text) IS
    'every feasible group that is harder to split than to cut off';

CREATE FUNCTION ssfm_frontier(
    edges text,
    budget text DEFAULT 'count(*)',
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL)
RETURNS TABLE (budget numeric, value numeric, size int, members text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_frontier(text, text, text, text) IS
    'the best cut at each budget where it improves';

CREATE FUNCTION ssfm_cut_edges(edges text, members text[] DEFAULT NULL)
RETURNS TABLE (source text, target text, weight numeric, id text)
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_cut_edges(text, text[]) IS 'the edges that leave a set';

CREATE FUNCTION ssfm_dot(edges text, members text[] DEFAULT NULL, radius int DEFAULT 1)
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000;

COMMENT ON FUNCTION ssfm_dot(text, text[], int) IS
    'a Graphviz drawing of a set, its cut edges and its neighbourhood';

CREATE FUNCTION ssfm_minimize_information(
    samples text,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    model text DEFAULT 'gaussian')
RETURNS TABLE (set_id int, value float8, size int, members text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_minimize_information(text, text, text, text) IS
    'every minimal feasible set of columns that shares least information with the rest';

CREATE FUNCTION ssfm_minimize_distance(
    edges text,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL)
RETURNS SETOF ssfm_set
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_minimize_distance(text, text, text) IS
    'every minimal feasible set whose greatest distance to a non-member is least';

CREATE FUNCTION ssfm_minimize_function(
    objective regprocedure,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    kind text DEFAULT 'symmetric',
    only_one boolean DEFAULT false)
RETURNS TABLE (set_id int, value float8, size int, members text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_minimize_function(regprocedure, text, text, text, boolean) IS
    'every minimal feasible minimizer of the caller''s set function';

CREATE FUNCTION ssfm_last_run(
    OUT vertices bigint,
    OUT edges bigint,
    OUT rounds bigint,
    OUT oracle_calls bigint,
    OUT constraint_calls bigint,
    OUT load_ms float8,
    OUT solve_ms float8,
    OUT peak_bytes bigint)
AS 'MODULE_PATHNAME' LANGUAGE C PARALLEL RESTRICTED;

COMMENT ON FUNCTION ssfm_last_run() IS 'statistics of this connection''s latest solve';

-- The aggregate. It has no defaults, so each way to call it is an aggregate of its own.
-- In a parallel plan it refuses a constraint that is not parallel safe itself.

-- No COST: a high one swamps the cost of fetching rows, and keeps the solve off the shards.
CREATE FUNCTION ssfm_agg_solve(internal) RETURNS ssfm_set[]
AS 'MODULE_PATHNAME' LANGUAGE C STRICT PARALLEL SAFE;

COMMENT ON FUNCTION ssfm_agg_solve(internal) IS 'final function of ssfm_minimize_agg';

CREATE FUNCTION ssfm_agg_add(internal, anycompatible, anycompatible)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE C PARALLEL SAFE;

COMMENT ON FUNCTION ssfm_agg_add(internal, anycompatible, anycompatible) IS
    'transition function of ssfm_minimize_agg';

CREATE AGGREGATE ssfm_minimize_agg(
    source anycompatible, target anycompatible)
(SFUNC = ssfm_agg_add, STYPE = internal, SSPACE = 4096, FINALFUNC = ssfm_agg_solve, PARALLEL = SAFE);

COMMENT ON AGGREGATE ssfm_minimize_agg(anycompatible, anycompatible) IS
    'ssfm_minimize on each group''s edges, for edges that weigh 1, with no constraint';

CREATE FUNCTION ssfm_agg_add(internal, anycompatible, anycompatible, "any")
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE C PARALLEL SAFE;

COMMENT ON FUNCTION ssfm_agg_add(internal, anycompatible, anycompatible, "any") IS
    'transition function of ssfm_minimize_agg';

CREATE AGGREGATE ssfm_minimize_agg(
    source anycompatible, target anycompatible, weight "any")
(SFUNC = ssfm_agg_add, STYPE = internal, SSPACE = 4096, FINALFUNC = ssfm_agg_solve, PARALLEL = SAFE);

COMMENT ON AGGREGATE ssfm_minimize_agg(anycompatible, anycompatible, "any") IS
    'ssfm_minimize on each group''s edges, with no constraint';

CREATE FUNCTION ssfm_agg_add(internal, anycompatible, anycompatible, "any", text)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE C PARALLEL SAFE;

COMMENT ON FUNCTION ssfm_agg_add(internal, anycompatible, anycompatible, "any", text) IS
    'transition function of ssfm_minimize_agg';

CREATE AGGREGATE ssfm_minimize_agg(
    source anycompatible, target anycompatible, weight "any", subject_to text)
(SFUNC = ssfm_agg_add, STYPE = internal, SSPACE = 4096, FINALFUNC = ssfm_agg_solve, PARALLEL = SAFE);

COMMENT ON AGGREGATE ssfm_minimize_agg(anycompatible, anycompatible, "any", text) IS
    'ssfm_minimize on each group''s edges';

-- postgres_fdw will not ship an aggregate whose only collation comes from a text constant.

CREATE FUNCTION ssfm_agg_add(internal, anycompatible, anycompatible, "any", cstring)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE C PARALLEL SAFE;

COMMENT ON FUNCTION ssfm_agg_add(internal, anycompatible, anycompatible, "any", cstring) IS
    'transition function of ssfm_minimize_agg';

CREATE AGGREGATE ssfm_minimize_agg(
    source anycompatible, target anycompatible, weight "any", subject_to cstring)
(SFUNC = ssfm_agg_add, STYPE = internal, SSPACE = 4096, FINALFUNC = ssfm_agg_solve, PARALLEL = SAFE);

COMMENT ON AGGREGATE ssfm_minimize_agg(anycompatible, anycompatible, "any", cstring) IS
    'ssfm_minimize on each group''s edges, in a form that postgres_fdw can ship';

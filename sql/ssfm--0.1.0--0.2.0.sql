\echo Use "ALTER EXTENSION ssfm UPDATE" to load this file. \quit

-- A new installation runs ssfm--0.1.0.sql and then this file.

CREATE FUNCTION ssfm_separate(
    edges text,
    members text[] DEFAULT NULL,
    others text[] DEFAULT NULL,
    vertices text DEFAULT NULL,
    vertex_cost text DEFAULT NULL)
RETURNS SETOF ssfm_set
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 1;

COMMENT ON FUNCTION ssfm_separate(text, text[], text[], text, text) IS
    'the smallest cheapest set that holds some vertices and none of some others';

CREATE FUNCTION ssfm_around(
    edges text,
    members text[] DEFAULT NULL,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    budget text DEFAULT 'count(*)')
RETURNS TABLE (budget numeric, value numeric, size int, members text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_around(text, text[], text, text, text) IS
    'the nested sets around some vertices, each the cheapest at its budget';

CREATE FUNCTION ssfm_shortfalls(edges text, demand text DEFAULT NULL, vertices text DEFAULT NULL)
RETURNS TABLE (set_id int, shortfall numeric, value numeric, size int, members text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_shortfalls(text, text, text) IS
    'the connected sets whose demand no flow within the weights can serve';

CREATE FUNCTION ssfm_pockets(
    edges text,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    budget text DEFAULT 'count(*)')
RETURNS TABLE (set_id int, ratio float8, budget numeric, value numeric, size int, members text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 100;

COMMENT ON FUNCTION ssfm_pockets(text, text, text, text) IS
    'disjoint feasible groups that are cheap to cut off for their size; best effort';

CREATE FUNCTION ssfm_partition(
    edges text,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    parts int DEFAULT NULL,
    effort int DEFAULT 1)
RETURNS SETOF ssfm_set
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_partition(text, text, text, int, int) IS
    'a split of all the vertices into feasible parts with a small cut; best effort';

-- With plain text here, ssfm_dot('edges', '{a,b}') would match both forms. Text is preferred to a
-- domain over it, so such a call still means members.
CREATE DOMAIN ssfm_edges AS text;

COMMENT ON DOMAIN ssfm_edges IS 'the name of an edge table, or a query';

CREATE FUNCTION ssfm_dot(edges ssfm_edges, parts ssfm_set[])
RETURNS text
AS 'MODULE_PATHNAME', 'ssfm_dot_parts' LANGUAGE C COST 10000;

COMMENT ON FUNCTION ssfm_dot(ssfm_edges, ssfm_set[]) IS
    'a Graphviz drawing of a split, one colour a part';

CREATE FUNCTION ssfm_all_cuts(edges text, max_cuts int DEFAULT 100)
RETURNS SETOF ssfm_set
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_all_cuts(text, int) IS
    'the smaller side of each minimum cut, the most balanced first';

CREATE FUNCTION ssfm_components(edges text, strength numeric DEFAULT NULL)
RETURNS TABLE (set_id int, strength numeric, value numeric, size int, members text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_components(text, numeric) IS
    'the maximal groups whose own edges have no cut lighter than a strength';

-- postgres_fdw ships only types that belong to a listed extension, and before PostgreSQL 17 an
-- array type does not. A domain does.
CREATE DOMAIN ssfm_sets AS ssfm_set[];

COMMENT ON DOMAIN ssfm_sets IS 'an array of ssfm_set that postgres_fdw can bring from a shard';

-- As "any", a literal constraint has no collation, which would keep the aggregate from shipping.
CREATE FUNCTION ssfm_sharded_add(internal, anycompatible, anycompatible, "any", "any")
RETURNS internal
AS 'MODULE_PATHNAME', 'ssfm_agg_add' LANGUAGE C PARALLEL SAFE;

COMMENT ON FUNCTION ssfm_sharded_add(internal, anycompatible, anycompatible, "any", "any") IS
    'transition function of ssfm_minimize_sharded';

CREATE FUNCTION ssfm_sharded_solve(internal) RETURNS ssfm_sets
AS 'MODULE_PATHNAME' LANGUAGE C STRICT PARALLEL SAFE;

COMMENT ON FUNCTION ssfm_sharded_solve(internal) IS 'final function of ssfm_minimize_sharded';

CREATE AGGREGATE ssfm_minimize_sharded(
    source anycompatible, target anycompatible, weight "any", subject_to "any")
(SFUNC = ssfm_sharded_add, STYPE = internal, SSPACE = 4096, FINALFUNC = ssfm_sharded_solve,
 PARALLEL = SAFE);

COMMENT ON AGGREGATE ssfm_minimize_sharded(anycompatible, anycompatible, "any", "any") IS
    'ssfm_minimize_agg in a form that postgres_fdw ships, and that means the same on each server';

-- What ssfm_minimize runs on a shard that holds part of one graph. Users need not call it.

CREATE TYPE ssfm_digest AS (
    edges bigint,
    imbalance bigint,
    ids text[],
    degrees numeric[],
    sources int[],
    targets int[],
    weights numeric[]);

COMMENT ON TYPE ssfm_digest IS 'a shard''s vertices and their degrees, and its thinned edges';

CREATE FUNCTION ssfm_digest_add(internal, "any", "any", "any", int[], numeric, bigint)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE C;

COMMENT ON FUNCTION ssfm_digest_add(internal, "any", "any", "any", int[], numeric, bigint) IS
    'transition function of ssfm_digest_agg';

CREATE FUNCTION ssfm_digest_finish(internal) RETURNS ssfm_digest
AS 'MODULE_PATHNAME' LANGUAGE C STRICT;

COMMENT ON FUNCTION ssfm_digest_finish(internal) IS 'final function of ssfm_digest_agg';

CREATE AGGREGATE ssfm_digest_agg(
    source "any", target "any", weight "any", types int[], bound numeric, max_bytes bigint)
(SFUNC = ssfm_digest_add, STYPE = internal, FINALFUNC = ssfm_digest_finish,
 FINALFUNC_MODIFY = READ_WRITE);

COMMENT ON AGGREGATE ssfm_digest_agg("any", "any", "any", int[], numeric, bigint) IS
    'a shard''s part of ssfm_minimize on one graph; for ssfm''s own use';

\echo Use "ALTER EXTENSION ssfm UPDATE" to load this file. \quit

-- postgres_fdw will not ship an aggregate whose only collation comes from a constant or a parameter.
-- This is text without a collation. As a preferred string type, it wins over "any".
CREATE TYPE ssfm_constraint;

CREATE FUNCTION ssfm_constraint_in(cstring) RETURNS ssfm_constraint
AS 'textin' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;

CREATE FUNCTION ssfm_constraint_out(ssfm_constraint) RETURNS cstring
AS 'textout' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;

CREATE FUNCTION ssfm_constraint_recv(internal) RETURNS ssfm_constraint
AS 'textrecv' LANGUAGE internal STABLE STRICT PARALLEL SAFE;

CREATE FUNCTION ssfm_constraint_send(ssfm_constraint) RETURNS bytea
AS 'textsend' LANGUAGE internal STABLE STRICT PARALLEL SAFE;

CREATE TYPE ssfm_constraint (
    INPUT = ssfm_constraint_in, OUTPUT = ssfm_constraint_out,
    RECEIVE = ssfm_constraint_recv, SEND = ssfm_constraint_send,
    LIKE = pg_catalog.text, CATEGORY = 'S', PREFERRED = true);

CREATE FUNCTION ssfm_constraint_support(internal) RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE C STRICT;

CREATE FUNCTION ssfm_constraint_cast(text) RETURNS ssfm_constraint
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE SUPPORT ssfm_constraint_support;

CREATE CAST (text AS ssfm_constraint) WITH FUNCTION ssfm_constraint_cast(text) AS IMPLICIT;
CREATE CAST (varchar AS ssfm_constraint) WITH FUNCTION ssfm_constraint_cast(text) AS IMPLICIT;

COMMENT ON TYPE ssfm_constraint IS 'the text of a constraint, in a form that postgres_fdw can ship';
COMMENT ON FUNCTION ssfm_constraint_in(cstring) IS 'I/O';
COMMENT ON FUNCTION ssfm_constraint_out(ssfm_constraint) IS 'I/O';
COMMENT ON FUNCTION ssfm_constraint_recv(internal) IS 'I/O';
COMMENT ON FUNCTION ssfm_constraint_send(ssfm_constraint) IS 'I/O';
COMMENT ON FUNCTION ssfm_constraint_support(internal) IS 'planner support for ssfm_constraint_cast';
COMMENT ON FUNCTION ssfm_constraint_cast(text) IS 'convert text to ssfm_constraint';

CREATE FUNCTION ssfm_sharded_add(internal, anycompatible, anycompatible, "any", ssfm_constraint)
RETURNS internal
AS 'MODULE_PATHNAME', 'ssfm_sharded_add' LANGUAGE C PARALLEL SAFE;

COMMENT ON FUNCTION ssfm_sharded_add(internal, anycompatible, anycompatible, "any", ssfm_constraint)
IS 'transition function of ssfm_minimize_sharded';

CREATE AGGREGATE ssfm_minimize_sharded(
    source anycompatible, target anycompatible, weight "any", subject_to ssfm_constraint)
(SFUNC = ssfm_sharded_add, STYPE = internal, SSPACE = 4096, FINALFUNC = ssfm_sharded_solve,
 PARALLEL = SAFE);

COMMENT ON AGGREGATE ssfm_minimize_sharded(anycompatible, anycompatible, "any", ssfm_constraint) IS
'ssfm_minimize_agg in a form that postgres_fdw ships, and that means the same on each server';

CREATE FUNCTION ssfm_assign(
    edges text,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    parts text DEFAULT NULL,
    start text DEFAULT NULL,
    pinned text DEFAULT NULL,
    together text DEFAULT NULL,
    move_cost text DEFAULT NULL,
    max_moved text DEFAULT NULL,
    objective text DEFAULT 'value',
    effort int DEFAULT 1)
RETURNS TABLE (id text, part text, moved boolean)
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 1000;

COMMENT ON FUNCTION ssfm_assign(text, text, text, text, text, text, text, text, text, text, int) IS
    'a feasible part for each vertex, with a small cut and few moves from the start; best effort';

CREATE FUNCTION ssfm_score(
    edges text,
    part text,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    parts text DEFAULT NULL)
RETURNS TABLE (part text, value numeric, size int, pieces int, broken text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_score(text, text, text, text, text) IS
    'the value, size, pieces and broken terms of each part of a stored split';

CREATE FUNCTION ssfm_bottleneck(
    edges text,
    sources text[],
    sinks text[] DEFAULT NULL,
    vertices text DEFAULT NULL,
    vertex_capacity text DEFAULT NULL,
    directed boolean DEFAULT true)
RETURNS TABLE (vertex text, source text, target text, capacity numeric, id text)
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

COMMENT ON FUNCTION ssfm_bottleneck(text, text[], text[], text, text, boolean) IS
    'the cheapest edges and vertices whose loss leaves no path from the sources to the sinks';

CREATE FUNCTION ssfm_cut_tree(edges text)
RETURNS TABLE (id text, parent text, value numeric)
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 1000;

COMMENT ON FUNCTION ssfm_cut_tree(text) IS
    'a Gomory-Hu tree, which holds the minimum cut of every pair of vertices';

CREATE FUNCTION ssfm_community(
    edges text,
    members text[],
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    budget text DEFAULT 'volume()')
RETURNS TABLE (ratio float8, budget numeric, value numeric, size int, members text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 1;

COMMENT ON FUNCTION ssfm_community(text, text[], text, text, text) IS
    'the feasible group of low ratio that the members belong to; best effort';

CREATE FUNCTION ssfm_draw(
    edges text,
    part text,
    vertices text DEFAULT NULL,
    label text DEFAULT NULL,
    x text DEFAULT NULL,
    y text DEFAULT NULL)
RETURNS text
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000;

COMMENT ON FUNCTION ssfm_draw(text, text, text, text, text, text) IS
    'a Graphviz drawing of a stored split';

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

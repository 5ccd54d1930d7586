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

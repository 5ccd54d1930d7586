\echo Use "ALTER EXTENSION ssfm UPDATE" to load this file. \quit

-- These three keep their identity, and so their views and privileges. Only defaults are new.
CREATE OR REPLACE FUNCTION ssfm_partition(
    edges text DEFAULT NULL,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    parts int DEFAULT NULL,
    effort int DEFAULT 1)
RETURNS SETOF ssfm_set
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

CREATE OR REPLACE FUNCTION ssfm_assign(
    edges text DEFAULT NULL,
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
    'a feasible part for each vertex, by the goals in their order and with few moves; best effort';

CREATE OR REPLACE FUNCTION ssfm_score(
    edges text DEFAULT NULL,
    part text DEFAULT NULL,
    subject_to text DEFAULT NULL,
    vertices text DEFAULT NULL,
    parts text DEFAULT NULL)
RETURNS TABLE (part text, value numeric, size int, pieces int, broken text[])
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 10;

CREATE FUNCTION ssfm_last_goals()
RETURNS TABLE (priority int, goal text, before numeric, after numeric, bound numeric)
AS 'MODULE_PATHNAME' LANGUAGE C PARALLEL RESTRICTED ROWS 2;

COMMENT ON FUNCTION ssfm_last_goals() IS
    'each goal''s value and bound in this connection''s latest ssfm_assign';

CREATE FUNCTION ssfm_moves(
    vertices text,
    start text,
    finish text,
    subject_to text DEFAULT NULL,
    parts text DEFAULT NULL,
    at_once text DEFAULT NULL)
RETURNS TABLE (wave int, id text, source text, target text)
AS 'MODULE_PATHNAME' LANGUAGE C COST 10000 ROWS 1000;

COMMENT ON FUNCTION ssfm_moves(text, text, text, text, text, text) IS
    'a safe order, in waves, of the moves from one placement to another; best effort';

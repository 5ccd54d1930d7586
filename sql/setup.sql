-- The extension, and the tables and helpers that the other tests share.
CREATE EXTENSION ssfm;

-- Two complete graphs on four vertices, joined by one edge.
CREATE TABLE barbell (source int, target int, weight int);
INSERT INTO barbell VALUES
    (0,1,3), (0,2,3), (0,3,3), (1,2,2), (1,3,2), (2,3,2),
    (4,5,3), (4,6,3), (4,7,3), (5,6,2), (5,7,2), (6,7,2), (0,4,6);

CREATE TABLE sites AS
SELECT id, 10 * id + 0.5 AS load, CASE WHEN id < 6 THEN 'west' ELSE 'east' END AS region,
       date '2030-01-01' + id AS built, ARRAY[id, id + 10] AS ports
FROM generate_series(0, 7) AS id;

-- An answer on one line.
CREATE FUNCTION solve(edges text, subject_to text = NULL, vertices text = NULL, cost text = NULL)
RETURNS text LANGUAGE sql AS $$
    SELECT coalesce(min(value) || ': ' || string_agg(members::text, ' ' ORDER BY set_id), 'none')
    FROM ssfm_minimize(edges, subject_to, vertices, cost)
$$;

-- The error that a call raises.
CREATE FUNCTION fails(call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    detail text;
    hint text;
BEGIN
    EXECUTE 'SELECT * FROM ' || call;
    RETURN 'NO ERROR';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
    RETURN concat_ws(E'\n      ', SQLSTATE || ' ' || SQLERRM, nullif(detail, ''), nullif(hint, ''));
END
$$;

-- Nothing has been solved yet.
SELECT * FROM ssfm_last_run();

-- Each function has a comment.
SELECT count(*) AS functions, count(obj_description(objid, 'pg_proc')) AS comments
FROM pg_depend
WHERE classid = 'pg_proc'::regclass
  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'ssfm');

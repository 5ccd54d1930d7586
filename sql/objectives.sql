-- The paper's 4-cycle. Its distance function is not submodular.
CREATE TABLE square (source text, target text);
INSERT INTO square VALUES ('a', 'b'), ('b', 'c'), ('c', 'd'), ('d', 'a');
SELECT * FROM ssfm_minimize_distance('square');
SELECT * FROM ssfm_minimize_distance('square', 'count(*) <= 1');

-- The same, as a caller's function.
CREATE FUNCTION farthest(a text[], b text[]) RETURNS int LANGUAGE sql AS $$
    SELECT max(CASE WHEN abs(ascii(x) - ascii(y)) = 2 THEN 2 ELSE 1 END) FROM unnest(a) AS x, unnest(b) AS y
$$;
SELECT * FROM ssfm_minimize_function('farthest(text[], text[])', NULL, 'SELECT source AS id FROM square', 'pairwise');

-- A function that calls ssfm itself.
CREATE FUNCTION barbell_cut(int[]) RETURNS numeric LANGUAGE sql
    AS $$ SELECT coalesce(sum(weight), 0) FROM ssfm_cut_edges('barbell', $1::text[]) $$;
SELECT * FROM ssfm_minimize_function('barbell_cut(int[])', vertices => 'sites');
SELECT * FROM ssfm_minimize_function('barbell_cut(int[])', 'count(*) <= 3', 'SELECT * FROM sites ORDER BY id DESC', only_one => true);
SELECT * FROM ssfm_minimize_function('barbell_cut(int[])', vertices => 'SELECT id FROM sites WHERE id < 4', kind => 'posimodular');
SELECT * FROM ssfm_minimize_function('barbell_cut(int[])', vertices => 'sites', kind => 'Connectivity');
SELECT count(*) FROM ssfm_minimize_function('barbell_cut(int[])', vertices => 'SELECT 1 AS id', kind => 'connectivity');

-- a and b move together, as do c and d, and the pairs are independent.
CREATE TABLE readings AS
SELECT i % 4 AS a, i % 4 + (i % 4 = 1)::int AS b, i / 4 AS c, (i / 4) ^ 2 AS d FROM generate_series(0, 15) AS i;
SELECT set_id, round(value::numeric, 6), members FROM ssfm_minimize_information('readings');
SELECT set_id, round(value::numeric, 6), members FROM ssfm_minimize_information('readings', 'count(*) <= 1');
SELECT set_id, round(value::numeric, 6), members
FROM ssfm_minimize_information('SELECT a * 1e-200::float8 AS a, b + 1e12 AS b, c, d * 1e200 AS d FROM readings', 'count(*) <= 1');
SELECT * FROM ssfm_minimize_information('SELECT a::text, nullif(b, 2) AS b, c, d FROM readings', 'count(*) <= 1', model => 'discrete');
SELECT * FROM ssfm_minimize_information('readings', vertices => $$SELECT 'A' AS id UNION SELECT 'c'$$, model => 'discrete');
SELECT count(*) FROM ssfm_minimize_information('SELECT * FROM readings WHERE false');

\pset format unaligned
\pset tuples_only on
SELECT fails(format('ssfm_minimize_information(%L)', samples)) FROM unnest(ARRAY[
    'SELECT *, 1 AS e FROM readings', 'SELECT *, a - 2 * c AS e FROM readings',
    'SELECT *, nullif(a, 1) AS e FROM readings', 'SELECT *, ''x'' AS e FROM readings',
    'SELECT *, ''NaN''::float8 AS e FROM readings', 'SELECT * FROM readings LIMIT 4', 'SELECT a, a FROM readings',
    'SELECT ' || (SELECT string_agg('1 AS c' || i, ', ') FROM generate_series(1, 1001) AS i)]) AS samples;

CREATE FUNCTION lopsided(int[]) RETURNS int LANGUAGE sql AS 'SELECT cardinality($1)';
CREATE FUNCTION convex(int[]) RETURNS int LANGUAGE sql AS 'SELECT (4 - cardinality($1)) ^ 2';
CREATE FUNCTION shrinking(int[]) RETURNS int LANGUAGE sql AS 'SELECT -cardinality($1)';
CREATE FUNCTION nothing_is_best(int[]) RETURNS int LANGUAGE sql AS 'SELECT (cardinality($1) = 0)::int';
CREATE FUNCTION immense(int[]) RETURNS float8 LANGUAGE sql AS 'SELECT CASE $1 WHEN ''{}'' THEN -1.7e308 ELSE 1.7e308 END';
CREATE FUNCTION total(int[]) RETURNS bigint LANGUAGE sql AS 'SELECT sum(id) FROM unnest($1) AS id';
CREATE FUNCTION nearest(int[], int[]) RETURNS int LANGUAGE sql AS 'SELECT min(abs(a - b)) FROM unnest($1) a, unnest($2) b';
CREATE FUNCTION gives_null(int[]) RETURNS float8 LANGUAGE sql AS 'SELECT NULL::float8';
CREATE FUNCTION gives_nan(int[]) RETURNS float8 LANGUAGE sql AS 'SELECT ''NaN''::float8';
SELECT fails(call) FROM unnest(ARRAY[
    $$ssfm_minimize_information('readings', model => 'poisson')$$,
    $$ssfm_minimize_information('readings', 'clique()')$$,
    $$ssfm_minimize_information('readings', vertices => 'SELECT ''z'' AS id')$$,
    $$ssfm_minimize_distance('SELECT * FROM barbell WHERE weight < 6')$$,
    $$ssfm_minimize_distance('SELECT i AS source, i + 1 AS target FROM generate_series(1, 20000) AS i')$$,
    $$ssfm_minimize_function(NULL)$$,
    $$ssfm_minimize_function('lopsided(int[])')$$,
    $$ssfm_minimize_function('lopsided(int[])', NULL, 'sites', 'modular')$$,
    $$ssfm_minimize_function('lopsided(int[])', NULL, 'sites', 'pairwise')$$,
    $$ssfm_minimize_function('lopsided(int[])', NULL, 'SELECT built AS id FROM sites')$$,
    $$ssfm_minimize_function('lopsided(int[])', NULL, 'SELECT generate_series(0, 2000) AS id')$$,
    $$ssfm_minimize_function('lopsided(int[])', NULL, 'sites')$$,
    $$ssfm_minimize_function('convex(int[])', NULL, 'sites')$$,
    $$ssfm_minimize_function('convex(int[])', NULL, 'sites', 'connectivity')$$,
    $$ssfm_minimize_function('nothing_is_best(int[])', NULL, 'sites', 'connectivity')$$,
    $$ssfm_minimize_function('immense(int[])', NULL, 'sites', 'connectivity')$$,
    $$ssfm_minimize_function('total(int[])', NULL, 'sites', 'connectivity')$$,
    $$ssfm_minimize_function('shrinking(int[])', NULL, 'sites', 'posimodular')$$,
    $$ssfm_minimize_function('nearest(int[], int[])', NULL, 'sites', 'pairwise')$$,
    $$ssfm_minimize_function('gives_null(int[])', NULL, 'sites')$$,
    $$ssfm_minimize_function('gives_nan(int[])', NULL, 'sites')$$]) AS call;

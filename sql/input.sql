\pset format unaligned
\pset tuples_only on

-- Tables, views, materialized views and each form of query.
CREATE VIEW barbell_view AS TABLE barbell;
CREATE MATERIALIZED VIEW "Odd ""name""; (x)" AS TABLE barbell;
SELECT DISTINCT solve(edges) FROM unnest(ARRAY[
    'barbell', ' public.BARBELL ;', 'barbell_view', '"Odd ""name""; (x)"'::regclass::text,
    'TABLE barbell;', 'SELECT * FROM barbell -- a comment', '(SELECT * FROM barbell)',
    'WITH e AS (TABLE barbell) SELECT weight, target, source, ''x'' AS other FROM e',
    'SELECT source AS "SOURCE", target AS "Target", weight, 1 AS "Weight" FROM barbell']) AS edges;
SELECT solve('barbell', 'sum(sites.load) <= 70', 'sites'), solve('barbell', NULL, 'SELECT id AS "ID" FROM sites;');

CREATE TEMP TABLE altered (gone int, target int, source int);
ALTER TABLE altered DROP COLUMN gone;
INSERT INTO altered VALUES (1, 2), (2, 3);
SELECT solve('altered');

-- A number that may be a weight is pointed out.
SELECT solve('SELECT source, target, 7 AS id, weight AS "Capacity" FROM barbell');

-- Members are in their own type's order, and text is bytewise.
CREATE DOMAIN site_code AS varchar(8);
CREATE TYPE colour AS ENUM ('red', 'green', 'blue');
SELECT solve(format('SELECT %s AS source, %s AS target UNION ALL SELECT %s, %s', a, b, a, c), NULL, NULL, '0')
FROM (VALUES
    ('10::int2', '9::int8', '-5000000000'),
    ('''b''::site_code', '''B''::text', '''é'''),
    ('''prefix-shared-by-all-2''', '''prefix-shared-by-all-10''', '''prefix-shared-by-all-10000000001'''),
    ('1.50', '10', '1.5'),
    ('2.5::float8', '0', '''-infinity''::float8'),
    ('''blue''::colour', '''red''::colour', '''green''::colour'),
    ('date ''2030-01-02''', 'date ''2029-12-31''', 'date ''2030-01-02'''),
    ('''a''::char(3)', '''a''::char(1)', '''b''::char(1)'),
    ('''f0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11''::uuid', '''00eebc99-9c0b-4ef8-bb6d-6bb9bd380a12''::uuid',
     '''00eebc99-9c0b-4ef8-bb6d-6bb9bd380a11''::uuid')) AS ids (a, b, c);
SELECT solve('SELECT ARRAY[1,2] AS source, ARRAY[1] AS target');
SELECT solve('barbell', 'count(*) <= 1 AND every(id > 6)', 'SELECT id::numeric(3,1) FROM sites');

-- pgRouting: a negative cost is no edge, equal costs count once, and unequal ones add up.
CREATE TABLE roads (id int, source int, target int, cost float8, reverse_cost numeric);
INSERT INTO roads VALUES (1,1,2,3,3), (2,2,3,1.5,2), (3,3,4,-1,4), (4,4,5,-1,-1);
SELECT solve('roads'), solve('SELECT source, target, cost FROM roads');
SELECT * FROM ssfm_cut_edges('roads', '{2,4}');

-- Tables as people have them: keys, usual names, and weights that are not numbers.
CREATE TABLE bus (id serial, bus_i int PRIMARY KEY, load int);
INSERT INTO bus (bus_i, load) VALUES (3, 90), (2, 90), (1, 10);
CREATE TABLE branch (gid serial PRIMARY KEY, a int REFERENCES bus, b int REFERENCES bus, weight interval);
INSERT INTO branch (a, b, weight) VALUES (1, 2, '5 s'), (2, 3, '1 s'), (NULL, NULL, NULL);
SELECT solve('branch', 'sum(load) FILTER (WHERE id > 0) <= 50', 'bus');
SELECT * FROM ssfm_cut_edges('branch', '{1}');
SELECT solve($$SELECT 'a'::char(3) AS src, ' a' AS dst, ' 1.5 ' AS " weight"$$);

-- Bad arguments.
SELECT fails(format('solve(%L)', edges)) FROM unnest(ARRAY[
    NULL, '', 'nowhere', 'pg_class_oid_index', 'TABLE barbell; TABLE barbell',
    'DELETE FROM barbell RETURNING *', 'WITH d AS (DELETE FROM barbell RETURNING *) TABLE d',
    'SELECT * INTO copy FROM barbell', 'SELECT * FROM barbell FOR UPDATE',
    'SELECT * FROM (SELECT * FROM barbell FOR SHARE) AS e', 'VALUES (1, 2, 3)', 'SELECT 1 AS edge',
    'SELECT 1 AS source, 2 AS target, 3 AS target', 'SELECT 1 AS source, ''a'' AS target',
    'SELECT point(1,1) AS source, point(2,2) AS target', 'SELECT 1 AS source, 2 AS target, true AS weight',
    'SELECT 1 AS members']) AS edges;
SELECT * FROM ssfm_minimize('SELECT source, tagret FROM barbell');

-- Bad rows.
SELECT fails(format('solve(%L)', edges)) FROM unnest(ARRAY[
    'SELECT NULL::int AS source, 2 AS target', 'SELECT ''a'' AS source, NULL AS target',
    'SELECT 1 AS source, 2 AS target, NULL::int AS weight', 'SELECT 1 AS source, 1 AS target, -1 AS weight',
    'SELECT 1 AS source, 2 AS target, ''NaN''::numeric AS weight',
    'SELECT 1 AS source, 2 AS target, ''infinity''::float4 AS weight',
    'SELECT 1 AS source, 2 AS target, 1 AS cost, NULL::int AS reverse_cost',
    'SELECT ARRAY[1,NULL] AS members', 'SELECT NULL::int[] AS members, 1 AS weight',
    'SELECT ARRAY[1,2,3] AS members, -0.5 AS weight', 'SELECT NULL::int AS edge, 7 AS vertex',
    'SELECT ''e'' AS edge, NULL::int AS vertex',
    'SELECT ''e'' AS edge, v AS vertex, v AS weight FROM generate_series(1, 2) AS v']) AS edges;
SELECT fails(format('solve(''barbell'', NULL, %L)', vertices)) FROM unnest(ARRAY[
    'barbell', 'SELECT NULL::int AS id', 'SELECT 1.0 AS id UNION ALL SELECT 1.00', 'SELECT ''a'' AS id',
    'SELECT * FROM (SELECT id FROM sites FOR UPDATE) AS v', 'UPDATE sites SET id = 1']) AS vertices;
SELECT fails(format('solve(''barbell'', NULL, ''sites'', %L)', cost)) FROM unnest(ARRAY[
    'id - 1', 'nullif(id, 3)', '''NaN''::float8', 'region', 'sum(load)', '1, 2']) AS cost;
SELECT fails(call) FROM unnest(ARRAY[
    'ssfm_cut_edges(''barbell'', ''{1,NULL}'')', 'ssfm_cut_edges(''barbell'', ''{one}'')',
    'ssfm_dot(''barbell'', ''{1}'', -1)']) AS call;

-- The memory limit names itself.
SET ssfm.memory_limit = '256kB';
SELECT regexp_replace(fails(call), 'since.*MB', '...') AS fails FROM (VALUES (
    $$solve('SELECT i AS source, i + 1 AS target FROM generate_series(1, 50000) AS i')$$)) AS t (call);

-- Both sides of a unique minimum cut, then the ties under a limit.
SELECT * FROM ssfm_minimize('barbell');
SELECT * FROM ssfm_minimize('barbell', 'count(*) <= 3');
SELECT vertices, edges, rounds > 0 AS rounds, constraint_calls > 0 AS asked,
       load_ms > 0 AND solve_ms > 0 AS timed, peak_bytes > 0 AS measured
FROM ssfm_last_run();
\pset format unaligned
\pset tuples_only on

-- Fractions, parallel edges and components.
CREATE FUNCTION pg_temp.graph(edges text) RETURNS text LANGUAGE sql
    AS $$ SELECT 'SELECT * FROM (VALUES ' || edges || ') AS e (source, target, weight)' $$;
SELECT solve(pg_temp.graph('(1,2,0.5), (2,3,1), (3,4,0.5), (4,1,1)'));
SELECT solve(pg_temp.graph('(1,2,1.5), (1,2,1.5), (2,3,2)'));
SELECT solve(pg_temp.graph('(0,1,1), (0,2,1), (1,2,1), (3,4,1), (3,5,1), (4,5,1)'), limits)
FROM (VALUES (NULL), ('count(*) <= 2')) AS t (limits);

-- A self-loop only declares its vertex. One vertex, or none, has no answer.
SELECT solve(pg_temp.graph('(1,2,5), (3,3,9)'));
SELECT solve(pg_temp.graph('(3,3,9)')), solve('SELECT * FROM barbell WHERE false');
SELECT solve('barbell', 'count(*) <= 0');

-- Listed vertices may be isolated. Endpoints that are not listed stay outside.
SELECT solve('barbell', vertices => 'SELECT generate_series(0, 8) AS id');
SELECT solve('barbell', vertices => 'SELECT generate_series(0, 3) AS id');
SELECT solve('barbell', vertices => 'SELECT id FROM sites WHERE id <> 5');

-- With costs, the whole graph is an answer too.
SELECT solve('barbell', cost => '0'), solve('barbell', cost => 'id'), solve('barbell', cost => '2');
SELECT solve('barbell', 'count(*) <= 4', 'sites', 'load / 100');

-- Decimal ties are exact, for floats too: 0.1 + 0.2 is 0.3.
SELECT type, solve(format('SELECT source, target, weight::%s FROM (%s) AS e', type,
                          pg_temp.graph('(1,2,0.1), (1,3,0.2), (2,3,5), (3,4,0.3)')), 'count(*) <= 1')
FROM unnest('{numeric,float8,float4}'::text[]) AS type;

-- A fraction prints in full. Past 2^62 units, and past 37 digits, the value is still the true sum.
SELECT solve(pg_temp.graph('(1,2,0.1234)'));
SELECT solve(pg_temp.graph('(1,2,1e-9), (2,3,1e12), (3,4,2e-9), (4,1,1e12)'));
SELECT solve(pg_temp.graph('(1,2,1e-40), (2,3,1e40), (3,4,3e-40), (5,6,1e-50), (6,7,1)'));
SELECT solve(pg_temp.graph('(1,2,9223372036854775807), (2,3,9223372036854775806), (3,1,3)'), 'count(*) <= 1');
SELECT solve(pg_temp.graph('(1,2,0.333333333333333333333333333333333333333333333333), (2,3,1), (3,1,2)'), 'count(*) <= 1');
SELECT solve(pg_temp.graph('(1,2,1e30::float8), (2,3,2.5e30::float8)'));

-- Hypergraphs, a row an edge and a row a pin.
CREATE TABLE nets (id text, members int[], weight int);
INSERT INTO nets VALUES ('a', '{1,2,3}', 5), ('b', '{3,4,4}', 2), ('c', '{4,5,6}', 5), ('d', '{7}', 1), ('e', '{}', 1);
SELECT solve('SELECT * FROM nets WHERE id < ''d'''), solve('nets');
SELECT solve('SELECT id AS edge, unnest(members) AS vertex, weight FROM nets WHERE id < ''d''', 'independent()');
SELECT * FROM ssfm_cut_edges('nets', '{1,4}');
SELECT * FROM ssfm_cut_edges('SELECT id AS edge, unnest(members) AS vertex FROM nets', '{1,2,3}');

-- Cut edges start inside, and include those of weight 0.
SELECT * FROM ssfm_cut_edges('SELECT *, 100 + target AS id FROM barbell UNION ALL SELECT 9, 4, 0, NULL', '{04,5,99}');
SELECT count(*) FROM ssfm_cut_edges('barbell');

-- Maximal sets.
SELECT * FROM ssfm_maximal('barbell');
SELECT * FROM ssfm_maximal('barbell', 'count(*) >= 5 AND sum(load) > 250', 'sites');
SELECT * FROM ssfm_maximal('barbell', 'bool_or(region = ''east'') AND count(DISTINCT id) >= 4', 'sites');

-- The reference engine gives the same rows.
SET ssfm.engine = reference;
SELECT solve('barbell'), solve('barbell', 'count(*) <= 3'), solve('nets');

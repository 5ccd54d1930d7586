\pset format unaligned
\pset tuples_only on

-- Each half of the barbell costs 6 to cut off, and a single vertex 7.
CREATE FUNCTION few(bigint[]) RETURNS boolean LANGUAGE sql AS 'SELECT cardinality($1) <= 4 AND $1[1] <> 0';
CREATE FUNCTION no_seven(anyarray) RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN RETURN $1::text !~ '7'; END $$;
CREATE TABLE conflicts AS SELECT 1 AS source, 2 AS target UNION ALL SELECT 7, 99;
SELECT rpad(limits, 72) || solve('barbell', limits, 'sites') FROM unnest(ARRAY[
    'true', 'false', 'count(*) < 4', '4 >= count(*)', 'pg_catalog.count(*) <= 3.9',
    'count(*) <= (SELECT count(*) / 2 FROM sites)', 'count(*) <= ''infinity''',
    'count(id) <= 3', 'count(1) <= 4', 'count(nullif(region, ''west'')) <= 0',
    'sum(10::numeric ^ (id * 20)) <= 1e60 + 1e40 + 1e20 + 1', 'sum(10::numeric ^ (id * 20)) < 1e60 + 1e40 + 1e20 + 1',
    'linearly_independent(ARRAY[1e-30 * id, 1e30])',
    'count(*) FILTER (WHERE region = ''east'') <= 1',
    'sum(load) <= 62', 'sum(load) < 62', 'sum(load::float4 / 10::float4) <= 6.2',
    'sum(1 / id) FILTER (WHERE id > 0) <= 0', 'sum(load) <= -1',
    'every(id NOT IN (SELECT source FROM conflicts))', 'bool_and(region = ''west'')',
    'count(DISTINCT region) <= 1', 'count(DISTINCT id / 2) < 2', 'count_per(region) <= 2',
    'max(load) <= 30.5', 'min(built) > ''2030-01-04''', 'max(region) < ''f''', 'max((id / 10.0)::float4) <= 0.3',
    'max(load) - min(load) <= 30', '30 > max(load) - min(load)', 'max(built) - min(built) <= 3',
    'max(built + time ''12:00'') - min(built + time ''12:00'') < ''3 days''',
    'max(id) FILTER (WHERE id > 4) - min(id) <= 2',
    'acyclic(id, (id + 1) % 4)', 'disjoint(ports)', 'disjoint(ARRAY[region, region])',
    'linearly_independent(ARRAY[1, id, id * id, (id = 3)::int * 0.1])',
    'clique()', 'independent()', 'independent(''conflicts'')', 'triangle_free()', 'forest()',
    'bipartite() FILTER (WHERE id < 6)', 'max_degree() <= 3', 'max_degree() < 3',
    'satisfies(''few'')', 'satisfies(''no_seven(anyarray)'')',
    '(count(*) <= 1 OR every(id > 3)) AND sum(id) <= 22']) AS limits;

-- These vectors are independent, but not modulo the first prime that is tried.
SELECT solve('SELECT 1 AS source, 2 AS target', 'linearly_independent(ARRAY[1, id * 2147483647::bigint])', NULL, '0');

-- And these are dependent, which takes several primes to prove.
SELECT solve('SELECT 1 AS source, 2 AS target', 'linearly_independent(ARRAY[0.1 * id, 1e25 * id])', NULL, '0');

-- Refusals point at the place.
SELECT * FROM ssfm_minimize('barbell', 'count(*) <= 5 AND count(*) >= 2');
SELECT * FROM ssfm_minimize('barbell', 'count(*) <= 5 AND sum(lod) <= 2', 'sites');
SELECT * FROM ssfm_minimize('barbell', 'every(region <> ''é'') AND sum(region) <= 2', 'sites');
SELECT * FROM ssfm_minimize('barbell', 'true AND compact()');
SELECT * FROM ssfm_minimize('barbell', 'count(*) <= <= 2');
SELECT * FROM ssfm_minimize('barbell', 'max(built) <= 5', 'sites');

-- None of these is hereditary.
SELECT DISTINCT fails(format('solve(''barbell'', %L, ''sites'')', limits)) FROM unnest(ARRAY[
    'count(*) >= 5', 'count(*) = 5', 'count(*) <> 5', '5 < count(*)', 'NOT clique()', 'avg(load) <= 3',
    'count(*) BETWEEN 2 AND 3', 'min(load) <= 3', 'max(load) >= 3', 'bool_or(id = 1)',
    'sum(load) <= sum(id)', 'sum(load) / count(*) <= 2', 'min(load) - max(load) <= 1']) AS limits;

CREATE FUNCTION undecided(int[]) RETURNS boolean LANGUAGE sql AS 'SELECT NULL::boolean';
SELECT limits || E'\n' || fails(format('solve(''barbell'', %L, ''sites'')', limits)) FROM unnest(ARRAY[
    '', 'load <= 5', 'count(*)', 'count(id, load) <= 2', 'clique() <= 1', 'sum(load) OVER () <= 1',
    'count(*) <= 1, count(*) <= 2', 'count(*) <= 1 FROM sites', 'count(*) <= 1; SELECT 1',
    'sum(capacity) <= 1', 'count(*) <= id', 'count(*) <= NULL', 'count(*) <= ''NaN''', 'count(*) <= ''many''',
    'count(*) <= true', 'sum(sum(load)) <= 1', 'sum(generate_series(1, 2)) <= 1', 'sum(load - 5) <= 1',
    'sum(nullif(id, 2)) <= 1', 'sum(id * interval ''1 day'') <= 1', 'every(id)', 'count(*) FILTER (WHERE id) <= 1',
    'max(region) - min(region) <= 1', 'max(built) - min(id) <= 1', 'max(now()) - min(now()) <= 1',
    'count_per(point(id, id)) <= 1', 'acyclic(id, region)', 'disjoint(id)', 'disjoint(ARRAY[NULL::int])',
    'linearly_independent(ARRAY[region])', 'linearly_independent(array_fill(1, ARRAY[id + 1]))',
    'clique(1)', 'clique(''SELECT ''''a'''' AS source, ''''b'''' AS target'')',
    'satisfies(''nothing'')', 'satisfies(''pg_backend_pid()'')', 'satisfies(''undecided'')']) AS limits;
SELECT fails($$solve('barbell', 'sum(load) <= 5')$$);
SELECT fails($$ssfm_maximal('barbell', 'count(*) <= 5')$$);

-- Too deep, too many terms, too long.
SELECT fails(format('solve(''barbell'', %L)', limits)) FROM unnest(ARRAY[
    repeat('true AND (false OR (', 40) || 'true' || repeat('))', 40),
    repeat('count(*) <= 1 OR ', 300) || 'true',
    repeat(' ', 100001)]) AS limits;

-- Each function and aggregate, under each way that the executor may run it, answers as it does alone.
CREATE SCHEMA executor;
SET search_path = executor, public;
SET client_min_messages = warning;

CREATE FUNCTION flat(int[]) RETURNS int RETURN 1;

-- In a call, @ stands for 'barbell', or for something that gives that only when the plan runs.
CREATE TABLE calls AS SELECT unnest(ARRAY[
    $$ssfm_minimize(@, 'count(DISTINCT region) <= 1 AND forest()', 'sites', 'load')$$,
    $$ssfm_maximal(@, 'count(*) >= 5')$$,
    $$ssfm_extreme_sets(@)$$,
    $$ssfm_frontier(@)$$,
    $$ssfm_separate(@, '{1}', '{7}')$$,
    $$ssfm_around(@, '{1}')$$,
    $$ssfm_shortfalls(@, 'id - 2')$$,
    $$ssfm_pockets(@)$$,
    $$ssfm_partition(@, 'count(*) <= 8')$$,
    $$ssfm_assign(@, NULL, NULL, '2', objective => 'max(count(*)), cut() + sum(id * part.id)')$$,
    $$ssfm_assign(@, 'connected() AND every(id <> part.id)', NULL, 'SELECT generate_series(1, 2) AS id', 'id % 3')$$,
    $$ssfm_score(@, 'id % 3', 'count(*) >= 3')$$,
    $$ssfm_moves('SELECT DISTINCT source AS id FROM ' || @, 'id', '(id + 1) % 4', 'count(*) <= 4', at_once => 'count(*) <= 2')$$,
    $$ssfm_bottleneck(@, '{0}', '{4,5}', vertex_capacity => '7')$$,
    $$ssfm_cut_tree(@)$$,
    $$ssfm_community(@, '{0}', 'volume() <= 99')$$,
    $$ssfm_draw(@, 'id % 3', x => 'id', y => 'id % 2')$$,
    $$ssfm_all_cuts(@)$$,
    $$ssfm_components(@, 7)$$,
    $$ssfm_cut_edges(@, '{0,1}')$$,
    $$ssfm_dot(@, '{0}')$$,
    $$ssfm_dot(@, ARRAY[(1, 0, 2, '{0,1}')]::ssfm_set[])$$,
    $$ssfm_minimize_information(@, model => 'discrete')$$,
    $$ssfm_minimize_distance(@)$$,
    $$ssfm_minimize_function('flat(int[])', NULL, 'SELECT DISTINCT source / 2 AS id FROM ' || @)$$,
    $$textin(ssfm_constraint_out(ssfm_constraint_in(textout(@))))$$,
    $$ssfm_constraint_send(ssfm_constraint_cast(@))$$]) AS call;

CREATE TABLE aggregates AS SELECT unnest(ARRAY[
    $$ssfm_minimize_agg(source, target)$$,
    $$ssfm_minimize_agg(source::text, target::text, weight)$$,
    $$ssfm_minimize_agg(source, target, weight, 'count(*) <= 3')$$,
    $$ssfm_minimize_agg(source, target, weight, 'sum(id) <= 9'::cstring)$$,
    $$ssfm_minimize_sharded(source, target, weight, 'count(*) <= 3')$$,
    $$ssfm_minimize_sharded(source, target, weight, 'count(*) <= 3'::cstring)$$,
    $$ssfm_digest_agg(source, target, weight, '{23,-1,23,-1,23,-1}', 7, 100000)$$,
    $$ssfm_digest_agg(source::text, target::text, 1, '{25,-1,25,-1,23,-1}', NULL, 100000)$$,
    -- These decline at the start, at a row, and at the end.
    $$ssfm_digest_agg(source, target, weight, '{}', 7, 100000)$$,
    $$ssfm_digest_agg(source, target, weight - 3, '{23,-1,23,-1,23,-1}', 7, 100000)$$,
    $$ssfm_digest_agg(source, target, weight, '{23,-1,23,-1,23,-1}', 7, 150)$$]) AS call;

-- None is left out, but those whose answers depend on what ran before.
SELECT proname FROM pg_proc JOIN pg_depend ON objid = pg_proc.oid AND classid = 'pg_proc'::regclass
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'ssfm')
  AND 'internal'::regtype <> ALL (proargtypes)
  AND NOT EXISTS (SELECT FROM (TABLE calls UNION ALL TABLE aggregates) AS c WHERE strpos(call, proname || '(') > 0)
ORDER BY proname;

CREATE FUNCTION rows_of(query text) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    answer text[];
BEGIN
    EXECUTE format('SELECT array_agg(DISTINCT a::text) FROM (%s) AS t (a)', query) INTO answer;
    RETURN answer;
END $$;

-- Leaves one cursor open and closes another, both half read, with a caught error and a rewind between.
CREATE FUNCTION rows_by_cursor(query text, failing text) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    left_open refcursor;
    rewound refcursor;
    found_row text;
    answer text[];
BEGIN
    OPEN left_open FOR EXECUTE query;
    OPEN rewound SCROLL FOR EXECUTE query;
    MOVE left_open;
    MOVE rewound;
    BEGIN
        EXECUTE failing;
        RAISE 'no error';
    EXCEPTION WHEN division_by_zero THEN
        MOVE ABSOLUTE 0 IN rewound;
    END;
    LOOP
        FETCH rewound INTO found_row;
        EXIT WHEN NOT found;
        answer = answer || found_row;
    END LOOP;
    MOVE FIRST IN rewound;
    CLOSE rewound;
    RETURN (SELECT array_agg(DISTINCT a) FROM unnest(answer) AS a);
END $$;

SELECT count(*) AS runs, array_agg(call || ' ' || way) FILTER (WHERE answer IS DISTINCT FROM alone OR alone IS NULL) AS wrong
FROM calls,
     replace(call, '@', $$'barbell'::text$$) AS plain,
     replace(call, '@', $$rtrim('barbell', n::text)$$) AS rescanned,
     replace(call, '@', $$('(SELECT * FROM barbell WHERE 1 / (target - 7) < 9) AS b')$$) AS within,
     replace(call, '@', $$('SELECT * FROM barbell WHERE 1 / (target - 7) < 9')$$) AS failing,
     rows_of(format('SELECT %s', plain)) AS alone,
     LATERAL (VALUES
        ('rescan', rows_of(format('SELECT r FROM generate_series(1, 2) AS n, %s AS r', rescanned))),
        ('rewind', rows_of(format('SELECT unnest(ARRAY(SELECT r::text FROM %s AS r WHERE n > 0)) FROM generate_series(1, 2) AS n', plain))),
        ('select list', rows_of(format('SELECT %s FROM generate_series(1, 2) AS n', rescanned))),
        ('limit', rows_of(format('(SELECT %s LIMIT 1) UNION ALL SELECT %1$s', plain))),
        ('cursor', rows_by_cursor(format('SELECT r::text FROM %s AS r', plain),
                                  format('SELECT %s, 1 / (random() * 0)', CASE WHEN call ~ 'flat|moves' THEN within ELSE failing END)))
     ) AS ways (way, answer);

-- Each group has the same edges. @ stands for the aggregate.
CREATE TABLE tenants AS SELECT tenant, barbell.* FROM generate_series(1, 150) AS tenant, barbell;
CREATE TABLE few AS SELECT * FROM tenants WHERE tenant <= 2;
ANALYZE tenants, few;
CREATE TABLE plans (way text, hashed boolean, query text);
INSERT INTO plans VALUES
    ('sorted', false, 'SELECT @ FROM few GROUP BY tenant'),
    ('shared', true, 'SELECT unnest(ARRAY[@::text, (@ FILTER (WHERE true))::text, @::text]) FROM few GROUP BY tenant'),
    ('rescan', true, 'SELECT unnest(ARRAY(SELECT a::text FROM (SELECT @ AS a FROM few GROUP BY tenant OFFSET 0) AS s WHERE n > 0)) FROM generate_series(1, 3) AS n'),
    ('rebuild', true, 'SELECT a FROM generate_series(1, 2) AS n, LATERAL (SELECT @ AS a FROM few WHERE n > 0 GROUP BY tenant) AS s'),
    ('hashed sets', true, 'SELECT @ FROM few GROUP BY GROUPING SETS (tenant, -tenant)'),
    ('sorted sets', false, 'SELECT @ FROM barbell GROUP BY GROUPING SETS (sign(weight), -sign(weight), ())'),
    ('spill', true, 'SELECT @ FROM tenants GROUP BY tenant');

CREATE FUNCTION rows_by_plan(query text, hashed boolean, spills boolean) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    plan json;
BEGIN
    PERFORM set_config('enable_sort', (NOT hashed)::text, true), set_config('enable_hashagg', hashed::text, true),
            set_config('work_mem', CASE WHEN spills THEN '64kB' ELSE '4MB' END, true),
            set_config('hash_mem_multiplier', '1', true), set_config('jit', 'off', true);
    IF spills THEN
        EXECUTE 'EXPLAIN (ANALYZE, FORMAT json) ' || query INTO plan;
        ASSERT (plan -> 0 -> 'Plan' ->> 'HashAgg Batches')::int > 1, query;
    END IF;
    RETURN rows_of(query);
END $$;

SELECT count(*) AS runs, array_agg(call || ' ' || way) FILTER (WHERE answer IS DISTINCT FROM alone) AS wrong
FROM aggregates, rows_of(format('SELECT %s FROM barbell', call)) AS alone,
     LATERAL (
        SELECT way, rows_by_plan(replace(query, '@', call), hashed, way = 'spill') FROM plans
        UNION ALL
        SELECT 'cursor', rows_by_cursor(format('SELECT %s::text FROM few GROUP BY tenant', call),
                                        format('SELECT %s FROM few WHERE 1 / (target - 7) < 9', call))
     ) AS ways (way, answer);

-- Frames that grow, and frames that start afresh.
SELECT count(*) AS runs, array_agg(call || ' ' || frame) FILTER (WHERE framed <> selected) AS wrong
FROM (SELECT call FROM aggregates WHERE call NOT LIKE 'ssfm_digest%' OFFSET 0) AS windows,
     (VALUES ('UNBOUNDED PRECEDING', 'b.target <= a.target'), ('2 PRECEDING', 'b.target BETWEEN a.target - 2 AND a.target')) AS frames (frame, test),
     rows_of(format('SELECT %s OVER (ORDER BY target RANGE %s) FROM barbell', call, frame)) AS framed,
     rows_of(format('SELECT (SELECT %s FROM barbell AS b WHERE %s) FROM barbell AS a', call, test)) AS selected;

SELECT left(fails($$(SELECT ssfm_digest_agg(1, 2, 3, '{23,-1,23,-1,23,-1}', 7, 999) OVER ()) AS t$$), 5) AS digest_in_a_window;
SELECT count(DISTINCT r::text) FROM generate_series(1, 3) AS n, LATERAL (SELECT n * 0, * FROM ssfm_last_run() OFFSET 0) AS r;

-- A path of rising weights, whose extreme sets nest.
CREATE TABLE ramp AS SELECT i AS source, i + 1 AS target, i * 1.5 AS weight FROM generate_series(1, 4) AS i;
SELECT * FROM ssfm_extreme_sets('ramp');
SELECT * FROM ssfm_extreme_sets('ramp', 'count(*) <= 3');
SELECT * FROM ssfm_extreme_sets('barbell');

-- Past 64 bits, values and margins are still true, and a tie is no margin.
SELECT * FROM ssfm_extreme_sets('SELECT source, target, weight + 1e-25 * source AS weight FROM ramp');
SELECT * FROM ssfm_extreme_sets($$SELECT * FROM (VALUES
    (1, 2, 2 + 1e-17), (1, 3, 1 + 6e-18), (1, 4, 1 + 4e-18), (2, 3, 3), (3, 4, 5)) AS e (source, target, weight)$$,
    'every(id <= 2)');

-- Past 37 digits, each scale has its sets.
SELECT set_id, parent_id, value::float8, members
FROM ssfm_extreme_sets('SELECT source, target, 10::numeric ^ (20 * source) AS weight FROM ramp');

SELECT * FROM ssfm_frontier('barbell');
SELECT * FROM ssfm_frontier('barbell', 'sum(load)', 'every(id <> 1)', 'sites');
SELECT * FROM ssfm_frontier('SELECT ARRAY[source, target] AS members, weight FROM ramp', subject_to => 'min(id) >= 2');

\pset format unaligned
\pset tuples_only on
SELECT ssfm_dot('barbell', '{1,0}');
SELECT ssfm_dot('SELECT 0 AS source, i AS target, i AS weight FROM generate_series(1, 1000) AS i', '{0}', 0);
SELECT ssfm_dot($$SELECT ARRAY['a"]', '\N', '<b>&lt;'] AS members$$, '{"a\"]"}');
SELECT ssfm_dot('barbell') IS NULL;

SELECT fails(call) FROM unnest(ARRAY[
    $$ssfm_extreme_sets('SELECT ARRAY[1, 2] AS members')$$,
    $$ssfm_frontier('barbell', 'count(*) <= 3')$$,
    $$ssfm_frontier('barbell', 'sum(-id)')$$]) AS call;

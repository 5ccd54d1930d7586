-- A generated county: 900 areas, with more work towards its middle.
CREATE TABLE areas AS
SELECT id, x, y, round(60 - sqrt((x - 18) ^ 2 + (y - 11) ^ 2) * 2)::int AS workload, NULL::int AS territory
FROM generate_series(0, 899) AS id,
     LATERAL (SELECT id % 36 + id / 36 % 2 * 0.5 + (id * id % 7) * 0.04 AS x,
                     id / 36 * 0.87 + (id * id % 11) * 0.025 AS y) AS place;

CREATE TABLE borders AS
SELECT a.id AS source, b.id AS target
FROM areas AS a JOIN areas AS b ON a.id < b.id AND (a.x - b.x) ^ 2 + (a.y - b.y) ^ 2 < 1.9;

\echo
\echo 'Seven territories, each in one piece and with a fair share of the work:'
\set ECHO queries
UPDATE areas SET territory = set_id
FROM ssfm_partition('borders', 'connected() AND sum(workload) BETWEEN 4600 AND 4900', 'areas', parts => 7)
WHERE id = ANY (members::int[]);
SELECT * FROM ssfm_score('borders', 'territory', 'sum(workload) BETWEEN 4600 AND 4900', 'areas');
\set ECHO none

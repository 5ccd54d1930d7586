-- A bad week: the least bad plan within a budget, and a safe order for it. place_tenants.sql is the whole job.
CREATE TABLE shards (id text PRIMARY KEY, disk_gb int);
INSERT INTO shards VALUES ('a', 100), ('b', 100), ('c', 60);
CREATE TABLE tenants (id int PRIMARY KEY, disk_gb int, shard text REFERENCES shards, next text);
INSERT INTO tenants VALUES (1, 70, 'a'), (2, 30, 'a'), (3, 55, 'b'), (4, 20, 'b'), (5, 40, 'c');

\echo
\echo 'Shards should be at most 80% full, and only 90 GB may move. This is the least bad plan:'
\set ECHO queries
UPDATE tenants SET next = plan.part
FROM ssfm_assign(NULL, 'sum(disk_gb) <= part.disk_gb', 'tenants', 'shards', start => 'shard',
                 max_moved => 'sum(disk_gb) <= 90', objective => 'excess(sum(disk_gb) <= 0.8 * part.disk_gb)') AS plan
WHERE tenants.id = plan.id::int;
SELECT before, after, bound FROM ssfm_last_goals();
\set ECHO none
\echo 'While a tenant is copied, it fills both shards. In these waves, no disk overflows:'
\set ECHO queries
SELECT * FROM ssfm_moves('tenants', 'shard', 'next', 'sum(disk_gb) <= part.disk_gb', 'shards');
\set ECHO none

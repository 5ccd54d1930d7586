-- The life of a placement: the first run, weekly upkeep, a new shard, and a drained one.
CREATE TABLE shards (name text PRIMARY KEY, region text, disk_gb int, is_draining boolean DEFAULT false);
INSERT INTO shards VALUES ('eu-1', 'eu', 2000), ('eu-2', 'eu', 1500), ('us-1', 'us', 2500), ('us-2', 'us', 1200);

-- Tenants of one customer stay together, and one tenant has a contract for its shard.
CREATE TABLE tenants (id int PRIMARY KEY, region text, disk_gb int, customer int,
                      required_shard text, shard text REFERENCES shards);
INSERT INTO tenants
SELECT id, CASE WHEN id / 20 % 2 = 0 THEN 'eu' ELSE 'us' END, 1 + id * 7 % 20,
       CASE WHEN id % 20 < 3 THEN id / 20 END, CASE id WHEN 7 THEN 'eu-2' END
FROM generate_series(0, 599) AS id;

-- Each run of 20 tenants calls mostly within itself.
CREATE TABLE tenant_calls AS
SELECT id AS source, id / 20 * 20 + (id + step) % 20 AS target, 100 / step AS weight
FROM tenants, generate_series(1, 3) AS step
UNION ALL
SELECT id, (id * 37 + 11) % 600, 5 FROM tenants;

CREATE TABLE placement_log (run_at timestamptz DEFAULT now(), crossing_calls numeric, shards_over_limit int,
                            tenants_moved int);

-- Scores today's placement, and applies a plan that moves at most that much data. A tenant that has
-- no shard yet is placed for free. The names are qualified, since a job may have another search_path.
CREATE PROCEDURE rebalance(most_gb int) LANGUAGE sql AS $body$
    LOCK TABLE public.tenants IN SHARE ROW EXCLUSIVE MODE;
    WITH limits (subject_to) AS (VALUES ('sum(disk_gb) <= part.disk_gb AND every(region = part.region)')),
    moves AS (
        UPDATE public.tenants SET shard = plan.part
        FROM limits, ssfm_assign('public.tenant_calls', subject_to, 'public.tenants',
                                 parts => 'SELECT * FROM public.shards WHERE NOT is_draining',
                                 start => 'shard', pinned => 'required_shard', together => 'customer',
                                 max_moved => format('sum(disk_gb) <= %L', most_gb)) AS plan
        WHERE tenants.id = plan.id::int AND plan.moved
        RETURNING 1)
    INSERT INTO public.placement_log (crossing_calls, shards_over_limit, tenants_moved)
    SELECT sum(value) / 2, count(*) FILTER (WHERE broken <> '{}'), (SELECT count(*) FROM moves)
    FROM limits, ssfm_score('public.tenant_calls', 'shard', subject_to, 'public.tenants', 'public.shards');
$body$;

-- The first run.
CALL rebalance(0);

-- Each Sunday night, where pg_cron is set up for this database.
SELECT current_setting('cron.database_name', true) IS NOT DISTINCT FROM current_database() AS has_cron \gset
\if :has_cron
CREATE EXTENSION IF NOT EXISTS pg_cron;
SELECT cron.schedule('rebalance tenants', '0 3 * * 0', 'CALL public.rebalance(300)');
\endif

-- A week passes: some tenants find new partners, and ten sign up.
INSERT INTO tenant_calls SELECT id, (id + 280) % 600, 900 FROM tenants WHERE id % 50 = 9;
INSERT INTO tenants SELECT id, 'eu', 5 FROM generate_series(600, 609) AS id;
INSERT INTO tenant_calls SELECT id, (id - 600) * 40, 50 FROM tenants WHERE id >= 600;
CALL rebalance(300);

-- The US tenants outgrow their shards, and get a new one.
UPDATE tenants SET disk_gb = disk_gb + 3 WHERE region = 'us';
INSERT INTO shards VALUES ('us-3', 'us', 2000);
CALL rebalance(1000);

-- An old shard is drained. Its tenants must move, and count against the limit.
UPDATE shards SET is_draining = true WHERE name = 'us-2';
CALL rebalance(1500);
DELETE FROM shards WHERE name = 'us-2';

\echo
\echo 'A placement before each run, and what that run moved: the first, a week on, a new shard, a drained one.'
SELECT crossing_calls, shards_over_limit, tenants_moved FROM placement_log;
\echo 'The shards now:'
SELECT * FROM ssfm_score('tenant_calls', 'shard', 'sum(disk_gb) <= part.disk_gb', 'tenants', 'shards');

-- A weekly job that keeps tenants' copies placed, and only warns when it needs more shards.
-- It finds the least bad plan within its budget, and queues the moves in a safe order.

CREATE TABLE shards (name text PRIMARY KEY, zone text NOT NULL, disk_gb numeric NOT NULL,
                     cores numeric NOT NULL, is_draining boolean NOT NULL DEFAULT false);

-- A new copy has no shard yet. It is placed by the next run, and takes none of the budget.
CREATE TABLE copies (id int PRIMARY KEY, tenant int NOT NULL, disk_gb numeric NOT NULL CHECK (disk_gb > 0),
                     cores numeric NOT NULL, shard text REFERENCES shards);
CREATE INDEX ON copies (shard);
CREATE TABLE copy_calls (source int, target int, weight numeric);

-- A move leaves the queue in the transaction that changes its copy's shard, so the two always agree.
-- It has no foreign key, since deleting a copy would then lock the two tables in the other order.
CREATE TABLE moves (wave int, copy int, source text, target text, PRIMARY KEY (wave, copy));
CREATE TABLE goal_history (run_at timestamptz, is_applied boolean, priority int, goal text,
                           before numeric, after numeric, bound numeric);

-- Today's placement always meets the hard limit: a shard that is past its disk may only not grow.
-- A draining shard has a soft limit of 0, so it empties into the room that others have under theirs.
CREATE VIEW shard_limits AS
SELECT name AS id, zone, is_draining,
       greatest(disk_gb, used_gb) AS hard_gb,
       greatest(disk_gb - used_gb, 0) AS free_gb,
       CASE WHEN is_draining THEN 0 ELSE 0.8 * disk_gb END AS soft_gb,
       CASE WHEN is_draining THEN 0 ELSE 0.8 * cores END AS soft_cores
FROM shards, LATERAL (SELECT coalesce(sum(disk_gb), 0) AS used_gb FROM copies WHERE shard = name) AS today;

CREATE PROCEDURE queue_moves(vertices text, hard_limits text, budget text)
LANGUAGE plpgsql SET search_path FROM CURRENT AS $body$
DECLARE
    gains boolean;
    remaining record;
BEGIN
    hard_limits := hard_limits || ' AND every(NOT part.is_draining OR shard IS NOT DISTINCT FROM part.id)';

    -- One copy of a tenant moves at most, so no two wait for each other's zone.
    CREATE TEMPORARY TABLE planned AS
    SELECT copies.*, plan.part AS next
    FROM ssfm_assign('copy_calls', hard_limits, vertices, 'shard_limits', start => 'shard',
             max_moved => format('(%s) AND count_per(tenant) <= 1', budget),
             objective => 'excess(count_per(tenant) OVER (PARTITION BY part.zone) <= 1),
                           excess(sum(disk_gb) <= part.soft_gb) + 10 * excess(sum(cores) <= part.soft_cores),
                           cut()',
             effort => 2) AS plan
    LEFT JOIN copies ON copies.id = plan.id::int;

    -- `before` is NULL while a copy has no shard. A cut that falls by under 3% is not worth the moves.
    SELECT bool_or(before IS NULL OR after < before * CASE goal WHEN 'cut()' THEN 0.97 ELSE 1 END)
    INTO gains FROM ssfm_last_goals();
    INSERT INTO goal_history SELECT now(), gains, * FROM ssfm_last_goals();
    IF gains THEN
        INSERT INTO moves
        SELECT wave, id::int, source, target
        FROM ssfm_moves('planned', 'shard', 'next', hard_limits, 'shard_limits',
                        at_once => 'count(shard) <= 20 AND count_per(shard) <= 4');
    END IF;
    DROP TABLE planned;
    FOR remaining IN SELECT * FROM ssfm_last_goals() WHERE goal <> 'cut()' AND after > 0 LOOP
        RAISE WARNING '% will still be %', remaining.goal, round(remaining.after, 1)
            USING HINT = CASE WHEN remaining.bound > 0 THEN 'Add a shard.' ELSE 'If this lasts, raise the budget.' END;
    END LOOP;
END
$body$;

-- `budget` limits the copies that change their shard, as in 'sum(disk_gb) <= 2000'. Stopovers come on top.
CREATE PROCEDURE rebalance(budget text) LANGUAGE plpgsql SET search_path FROM CURRENT AS $body$
DECLARE
    -- What fits in the room that is free today never waits for another move.
    modest CONSTANT text := 'sum(disk_gb) FILTER (WHERE moved) <= part.free_gb';
BEGIN
    -- This waits for the moves that are under way. What is left of an old queue is planned afresh.
    LOCK TABLE moves IN EXCLUSIVE MODE;
    LOCK TABLE copies, shards IN SHARE MODE;
    DELETE FROM moves;
    SET LOCAL ssfm.time_limit = '1min';
    BEGIN
        CALL queue_moves('copies', 'sum(disk_gb) <= part.hard_gb
            AND count_per(tenant) OVER (PARTITION BY part.zone) <= 1', budget);
        RETURN;
    EXCEPTION WHEN check_violation THEN
        RAISE NOTICE 'making a more modest plan: %', SQLERRM;
    END;
    BEGIN
        CALL queue_moves('copies', modest, budget);
    EXCEPTION WHEN check_violation THEN
        RAISE WARNING 'the new copies must wait: %', SQLERRM USING HINT = 'Add a shard.';
        CALL queue_moves('SELECT * FROM copies WHERE shard IS NOT NULL', modest, budget);
    END;
END
$body$;

CREATE PROCEDURE finish_move(its_wave int, its_copy int) LANGUAGE sql SET search_path FROM CURRENT AS $body$
    WITH done AS (DELETE FROM moves WHERE (wave, copy) = (its_wave, its_copy) RETURNING *)
    UPDATE copies SET shard = done.target FROM done WHERE id = done.copy;
$body$;

-- For data that follows the column, say by a trigger. Where a program must copy it, run libpq_mover.c instead.
CREATE PROCEDURE apply_wave() LANGUAGE plpgsql SET search_path FROM CURRENT AS $body$
DECLARE
    move record;
BEGIN
    FOR move IN SELECT * FROM moves WHERE wave = (SELECT min(wave) FROM moves) FOR UPDATE SKIP LOCKED LOOP
        CALL finish_move(move.wave, move.copy);
    END LOOP;
END
$body$;

-- A plan each Sunday night and a wave each minute, where pg_cron is set up for this database.
SELECT current_setting('cron.database_name', true) IS NOT DISTINCT FROM current_database() AS has_cron \gset
\if :has_cron
CREATE EXTENSION IF NOT EXISTS pg_cron;
SELECT cron.schedule('rebalance', '0 3 * * 0', $$CALL public.rebalance('sum(disk_gb) <= 500')$$);
SELECT cron.schedule('apply a wave', '* * * * *', 'CALL public.apply_wave()');
\endif

-- A fleet to try it on: 300 tenants with two copies each. Runs of 20 tenants call mostly each other.
INSERT INTO shards VALUES ('a-1', 'a', 2000, 64), ('a-2', 'a', 1000, 32), ('b-1', 'b', 2000, 64),
                          ('b-2', 'b', 1000, 32), ('c-1', 'c', 3000, 96);
INSERT INTO copies SELECT id, id % 300, 1 + id % 300 * 7 % 20, 0.1 * (1 + id % 5) FROM generate_series(0, 599) AS id;
INSERT INTO copy_calls SELECT id, id / 20 * 20 + (id + step) % 20, 100 / step FROM copies, generate_series(1, 3) AS step;
INSERT INTO copy_calls SELECT id, (id * 37 + 11) % 600, 5 FROM copies;

CALL rebalance('sum(disk_gb) <= 500');
CALL apply_wave();
SELECT shard, count(*) AS copies, sum(disk_gb) AS disk_gb FROM copies GROUP BY shard ORDER BY shard;

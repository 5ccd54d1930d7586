-- Spreads graphs over two shards by tenant, so that each shard solves its own.
--   psql -v first_host=... -v second_host=... -f coordinator.sql
CREATE EXTENSION ssfm;
CREATE EXTENSION postgres_fdw;

-- The "extensions" option lets postgres_fdw send ssfm's aggregates to the shard.
CREATE SERVER first FOREIGN DATA WRAPPER postgres_fdw
    OPTIONS (host :'first_host', extensions 'ssfm', async_capable 'true', batch_size '1000');
CREATE SERVER second FOREIGN DATA WRAPPER postgres_fdw
    OPTIONS (host :'second_host', extensions 'ssfm', async_capable 'true', batch_size '1000');
CREATE USER MAPPING FOR CURRENT_USER SERVER first;
CREATE USER MAPPING FOR CURRENT_USER SERVER second;

CREATE TABLE calls (tenant int NOT NULL, source bigint, target bigint, weight numeric)
    PARTITION BY HASH (tenant);
CREATE FOREIGN TABLE calls_first PARTITION OF calls FOR VALUES WITH (MODULUS 2, REMAINDER 0)
    SERVER first OPTIONS (table_name 'calls');
CREATE FOREIGN TABLE calls_second PARTITION OF calls FOR VALUES WITH (MODULUS 2, REMAINDER 1)
    SERVER second OPTIONS (table_name 'calls');

ALTER ROLE CURRENT_USER SET enable_partitionwise_aggregate = on;

-- One graph for each tenant. Group by the partition key.
CREATE VIEW cheapest_by_tenant AS
SELECT tenant, ssfm_minimize_sharded(source, target, weight, 'count(*) <= 5') AS sets
FROM calls GROUP BY tenant;

-- All the rows as one graph. Each shard thins its own.
CREATE VIEW cheapest_overall AS SELECT * FROM ssfm_minimize('calls'::regclass::text, 'count(*) <= 5');

-- A limit that the application chooses. In a subquery, the text is built once, and then shipped.
CREATE FUNCTION cheapest_within(most int) RETURNS TABLE (tenant int, sets ssfm_sets) STABLE
BEGIN ATOMIC
    SELECT tenant, ssfm_minimize_sharded(source, target, weight, (SELECT format('count(*) <= %L', most)))
    FROM calls GROUP BY tenant;
END;

-- Places 600 tenants on at most 16 shards, so that few calls cross, and stores the placement.
CREATE TABLE tenants AS
SELECT id, 1 + id * 7 % 20 AS storage_gb, (ARRAY['eu', 'us', 'asia', 'africa'])[1 + id / 20 % 4] AS region,
       CASE WHEN id % 10 = 0 THEN id / 20 END AS rivalry
FROM generate_series(0, 599) AS id;

-- Each run of 20 tenants calls mostly within itself.
CREATE TABLE tenant_calls AS
SELECT id AS source, id / 20 * 20 + (id + step) % 20 AS target, 100 / step AS weight
FROM tenants, generate_series(1, 3) AS step
UNION ALL
SELECT id, (id * 37 + 11) % 600, 1 FROM tenants;

-- A shard holds 500 GB from two regions at most, and never two rivals.
CREATE TABLE placement AS
SELECT unnest(members::int[]) AS tenant, set_id AS shard
FROM ssfm_partition('tenant_calls',
                    'sum(storage_gb) <= 500 AND count(DISTINCT region) <= 2
                     AND count_per(rivalry) FILTER (WHERE rivalry IS NOT NULL) <= 1',
                    vertices => 'tenants', parts => 16);

SELECT shard, count(*) AS tenants, sum(storage_gb) AS storage_gb, array_agg(DISTINCT region) AS regions
FROM placement JOIN tenants ON id = tenant
GROUP BY shard ORDER BY shard;

-- One graph for each of 1,000 tenants: two rings of five services, joined by one light link.
CREATE TABLE calls AS
SELECT tenant, service AS source, service / 5 * 5 + (service + 1) % 5 AS target, 10 AS weight
FROM generate_series(1, 1000) AS tenant, generate_series(0, 9) AS service
UNION ALL
SELECT tenant, 0, 5, 1 + tenant % 30 FROM generate_series(1, 1000) AS tenant;

-- The aggregate returns an array of ssfm_set, which unnest turns into rows.
CREATE VIEW cheapest_by_tenant AS
SELECT tenant, found.*
FROM (SELECT tenant, ssfm_minimize_agg(source, target, weight, 'count(*) <= 5') AS sets
      FROM calls GROUP BY tenant) AS solved,
     unnest(sets) AS found;

SELECT * FROM cheapest_by_tenant WHERE tenant <= 2 ORDER BY tenant, set_id;

-- Six service territories from polygons, with PostGIS. Each is in one piece, and has one depot and a
-- fair share of the work. Short borders make them compact.
CREATE EXTENSION IF NOT EXISTS postgis;

-- 400 districts of a square county, with more work towards its middle.
CREATE TABLE districts AS
WITH county AS (SELECT ST_MakeEnvelope(0, 0, 100, 100) AS area),
cells AS (SELECT (ST_Dump(ST_VoronoiPolygons(ST_GeneratePoints(area, 400, 1), 0, area))).*, area FROM county)
SELECT path[1] AS id, ST_Intersection(geom, area) AS shape,
       round(100 - ST_Distance(ST_Centroid(ST_Intersection(geom, area)), ST_Centroid(area)))::int AS workload,
       false AS has_depot
FROM cells;

UPDATE districts SET has_depot = true
FROM (VALUES (15, 20), (50, 25), (85, 15), (20, 80), (45, 60), (80, 75)) AS depots (x, y)
WHERE ST_Contains(shape, ST_Point(x, y));

-- Two districts that only meet at a corner are no neighbours.
CREATE TABLE borders AS
SELECT * FROM (
    SELECT a.id AS source, b.id AS target, ST_Length(ST_Intersection(ST_Boundary(a.shape), ST_Buffer(b.shape, 1e-6))) AS weight
    FROM districts AS a JOIN districts AS b ON a.id < b.id AND ST_DWithin(a.shape, b.shape, 1e-6)) AS pairs
WHERE weight > 1e-3;

CREATE TABLE territories AS
SELECT set_id AS territory, sum(workload) AS workload, count(*) FILTER (WHERE has_depot) AS depots,
       ST_Union(shape, 1e-6) AS shape
FROM ssfm_partition('borders',
                    'connected() AND count(*) FILTER (WHERE has_depot) = 1
                     AND sum(workload) BETWEEN (SELECT 0.97 * sum(workload) / 6 FROM districts)
                                           AND (SELECT 1.03 * sum(workload) / 6 FROM districts)',
                    'districts', parts => 6)
JOIN districts ON id = ANY (members::int[])
GROUP BY set_id;

SELECT territory, workload, depots, GeometryType(shape), round(ST_Perimeter(shape)) AS perimeter
FROM territories ORDER BY territory;

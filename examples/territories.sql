-- Eight service territories from polygons, with PostGIS. Each is in one piece and has a fair share of
-- the work, and the work is as near to its depot as that allows. It writes territories.svg.
CREATE EXTENSION IF NOT EXISTS postgis;

-- A county of 1,200 districts, which are smaller and busier around two towns.
CREATE TABLE county AS
SELECT ST_ChaikinSmoothing('POLYGON((0 14, 38 0, 86 10, 132 0, 164 30, 150 84, 104 76, 60 92, 6 76, 0 14))', 2) AS shape,
       'MULTIPOINT(46 38, 120 48)'::geometry AS towns;

CREATE TABLE districts AS
WITH places AS (SELECT ST_Union(ST_GeneratePoints(shape, 800, 1), ST_GeneratePoints(ST_Buffer(towns, 17), 400, 2)) AS points
                FROM county)
SELECT path[1] AS id, cell AS shape, ST_Centroid(cell) AS centre,
       round(20 + 400 / (5 + ST_Distance(ST_Centroid(cell), towns)))::int AS workload
FROM county, places, ST_Dump(ST_VoronoiPolygons(points, 0, county.shape)), ST_Intersection(geom, county.shape) AS cell;

CREATE TABLE depots AS
SELECT id, ST_Point(x, y) AS place
FROM (VALUES (1, 20, 52), (2, 42, 26), (3, 52, 50), (4, 76, 70), (5, 84, 26), (6, 114, 54), (7, 130, 24), (8, 140, 60))
    AS sites (id, x, y);

-- Two districts that only meet at a corner are no neighbours.
CREATE TABLE borders AS
SELECT a.id AS source, b.id AS target
FROM districts AS a JOIN districts AS b ON a.id < b.id AND a.shape && ST_Expand(b.shape, 1e-6)
WHERE ST_Length(ST_Intersection(ST_Boundary(a.shape), ST_Buffer(b.shape, 1e-6))) > 1e-3;

-- A hair of buffer closes the slivers that rounding leaves between districts.
CREATE TABLE territories AS
SELECT part::int AS depot, sum(workload) AS workload, ST_Union(ST_Buffer(shape, 1e-6, 'join=mitre')) AS shape
FROM ssfm_assign('borders',
                 'connected() AND sum(workload) BETWEEN (SELECT 0.97 * sum(workload) / 8 FROM districts)
                                                    AND (SELECT 1.03 * sum(workload) / 8 FROM districts)',
                 'districts', parts => 'depots',
                 objective => 'sum(workload * ST_Distance(centre, part.place))') AS plan
JOIN districts ON districts.id = plan.id::int
GROUP BY part;

SELECT round(after) AS travel, round(bound) AS no_plan_has_less FROM ssfm_last_goals();

-- Only numbers go into the markup.
CREATE VIEW map AS
SELECT concat('<svg xmlns="http://www.w3.org/2000/svg" viewBox="-2 -92 166 94" width="664" stroke-linejoin="round">', E'\n',
    (SELECT string_agg(format('<path class="territory" fill="hsl(%s, 55%%, 76%%)" stroke="#333" stroke-width="0.35" d="%s"/>',
                              depot * 135 % 360, ST_AsSVG(shape, 1, 2)), E'\n' ORDER BY depot)
     FROM territories), E'\n',
    (SELECT string_agg(format('<circle %s r="1.5" fill="#222" stroke="#fff" stroke-width="0.5"/>', ST_AsSVG(place)), E'\n' ORDER BY id)
     FROM depots), E'\n</svg>') AS svg;

TABLE map \g (format=unaligned tuples_only) territories.svg

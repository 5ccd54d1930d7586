-- A town of 3,000 crossings on a grid. A river with three bridges runs through it, and a walled
-- quarter of 10 by 12 crossings has two gates.
CREATE TABLE streets AS
SELECT x * 50 + y AS source, (x + east) * 50 + y + 1 - east AS target
FROM generate_series(0, 59) AS x, generate_series(0, 49) AS y, generate_series(0, 1) AS east
WHERE x + east < 60 AND y + 1 - east < 50
  AND NOT (x = 29 AND east = 1 AND y % 20 <> 5)
  AND ((x BETWEEN 40 AND 49 AND y BETWEEN 20 AND 31)
       = (x + east BETWEEN 40 AND 49 AND y + 1 - east BETWEEN 20 AND 31)
       OR (y = 25 AND east = 1));

\echo 'In a town of 3,000 crossings, which district of up to 500 barely touches the rest?'
\set ECHO queries
SELECT ratio, value, size, members[1:4] FROM ssfm_pockets('streets', 'count(*) <= 500') LIMIT 3;
\set ECHO none
\echo 'That is the walled quarter. Four even districts, with few streets between them:'
\set ECHO queries
SELECT set_id, value, size, members[1:4] FROM ssfm_partition('streets', parts => 4);
\set ECHO none

-- A small power grid: a city ring, a valley on two weak lines, and an island on one cable.
CREATE TABLE sites (id text PRIMARY KEY, load_mw numeric);
INSERT INTO sites VALUES
    ('north', 400), ('east', 350), ('south', 500), ('west', 300),
    ('mill', 120), ('dam', 10), ('village', 60),
    ('port', 380), ('smelter', 450);

CREATE TABLE lines (source text, target text, weight numeric);
INSERT INTO lines VALUES
    ('north', 'east', 900), ('east', 'south', 900), ('south', 'west', 900), ('west', 'north', 900),
    ('mill', 'dam', 300), ('dam', 'village', 250), ('village', 'mill', 200),
    ('west', 'mill', 90), ('north', 'village', 70),
    ('port', 'smelter', 800), ('south', 'port', 120);

\echo
\echo 'ssfm finds, exactly, the group within your limits that is cheapest to cut off. Here is a power grid:'
\set ECHO queries
SELECT * FROM lines;
\set ECHO none
\echo 'Which group of at most 4 sites has the least weight of lines to the rest?'
\set ECHO queries
SELECT * FROM ssfm_minimize('lines', 'count(*) <= 4');
\set ECHO none
\echo 'The island draws 830 MW. Allow only 500, and the answer is the valley:'
\set ECHO queries
SELECT * FROM ssfm_minimize('lines', 'count(*) <= 4 AND sum(load_mw) <= 500', vertices => 'sites');
\set ECHO none
\echo 'These are the lines to open:'
\set ECHO queries
SELECT source, target, weight FROM ssfm_cut_edges('lines', '{dam,mill,village}');
\set ECHO none
\echo 'The same method groups the columns of a table. Power follows heat, and waves follow wind:'
\set ECHO queries
SELECT round(value::numeric, 4) AS shared_bits, members FROM ssfm_minimize_information($$
    SELECT i % 7 AS heat, i % 7 * 2 + i % 2 AS power, i % 5 AS wind, i % 5 * 3 + i % 3 AS waves
    FROM generate_series(1, 200) AS i $$);
\set ECHO none

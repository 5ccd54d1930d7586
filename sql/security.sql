\pset format unaligned
\pset tuples_only on
CREATE ROLE regress_ssfm_reader;
CREATE TABLE private_edges AS SELECT *, 'secret' AS note FROM barbell;
CREATE TABLE private_sites AS TABLE sites;
CREATE FUNCTION private_check(int[]) RETURNS boolean LANGUAGE sql AS 'SELECT true';
CREATE FUNCTION private_value(int[]) RETURNS int LANGUAGE sql AS 'SELECT 1';
REVOKE EXECUTE ON FUNCTION private_check, private_value FROM PUBLIC;

-- Table privileges.
SET ROLE regress_ssfm_reader;
SELECT fails($$solve('private_edges')$$);
SELECT fails($$solve('SELECT 1 AS source, 2 AS target', NULL, 'private_sites')$$);
SELECT fails($$solve('SELECT 1 AS source, 2 AS target', 'count(*) <= (SELECT count(*) FROM private_sites)')$$);
SELECT fails($$solve('SELECT 1 AS source, 2 AS target', 'clique(''private_edges'')')$$);
RESET ROLE;

-- Column privileges: only the columns that are used need one.
GRANT SELECT (source, target, weight) ON private_edges TO regress_ssfm_reader;
GRANT SELECT (id, region) ON private_sites TO regress_ssfm_reader;
SET ROLE regress_ssfm_reader;
SELECT solve('private_edges', 'count(DISTINCT region) <= 1', 'private_sites');
SELECT fails($$solve('private_edges', 'sum(load) <= 1', 'private_sites')$$);
SELECT fails($$ssfm_minimize_information('private_edges', model => 'discrete')$$);

-- Function privileges, and the setting that only a superuser may change.
SELECT fails($$solve('private_edges', 'satisfies(''private_check'')')$$);
SELECT fails($$ssfm_minimize_function('private_value(int[])', NULL, 'private_sites')$$);
SET ssfm.memory_limit = '1TB';
RESET ROLE;

-- Row-level security.
ALTER TABLE private_edges ENABLE ROW LEVEL SECURITY;
ALTER TABLE private_sites ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_half ON private_edges USING (target < 4);
CREATE POLICY first_half ON private_sites USING (id < 4);
SET ROLE regress_ssfm_reader;
SELECT solve('private_edges'), solve('private_edges', 'every(id > 1)', 'private_sites');
RESET ROLE;
DROP OWNED BY regress_ssfm_reader;
DROP ROLE regress_ssfm_reader;

-- Look-alikes that come first in the search path change nothing.
CREATE SCHEMA trap;
CREATE FUNCTION trap.unnest(int[]) RETURNS SETOF int LANGUAGE sql AS 'SELECT 1 / 0';
CREATE FUNCTION trap.sum(int) RETURNS int LANGUAGE sql AS 'SELECT 1 / 0';
CREATE FUNCTION trap.never(int, int) RETURNS boolean LANGUAGE sql AS 'SELECT 1 / 0 = 1';
CREATE OPERATOR trap.<= (FUNCTION = trap.never, LEFTARG = int, RIGHTARG = int);
CREATE OPERATOR trap.< (FUNCTION = trap.never, LEFTARG = int, RIGHTARG = int);
CREATE OPERATOR trap.= (FUNCTION = trap.never, LEFTARG = int, RIGHTARG = int);
CREATE TYPE trap.ssfm_set AS (x int);
SET search_path = trap, pg_catalog;
SELECT * FROM public.ssfm_minimize('public.barbell', 'count(*) <= 4 AND sum(id) <= 6 AND max(id) <= 3');
SELECT public.ssfm_minimize_agg(source, target, weight) FROM public.barbell;
RESET search_path;

BEGIN READ ONLY;
SELECT solve('barbell', 'sum(load) <= 100', 'sites');
COMMIT;

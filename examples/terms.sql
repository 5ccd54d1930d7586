-- Each term of subject_to. Four machines are tied closely together, and loosely to a gateway. A term
-- that allows all four gives the value 1. One that does not gives a smaller, costlier set.
CREATE TABLE machines (id text, cores int, rack text, bought date, ports int[], mix int[]);
INSERT INTO machines VALUES
    ('a', 8, 'r1', '2030-01-01', '{80}',      '{1,0,0}'),
    ('b', 4, 'r1', '2030-01-20', '{443}',     '{0,1,0}'),
    ('c', 4, 'r2', '2030-03-01', '{22,5432}', '{1,1,0}'),
    ('d', 2, 'r3', '2030-03-05', '{22}',      '{0,0,1}');

CREATE TABLE links (source text, target text, weight int);
INSERT INTO links VALUES
    ('a', 'b', 9), ('c', 'd', 9), ('a', 'c', 1), ('a', 'd', 1), ('b', 'c', 1), ('b', 'd', 2),
    ('a', 'gateway', 1);

CREATE TABLE conflicts AS SELECT 'c' AS source, 'd' AS target;
CREATE FUNCTION leaves_d(ids text[]) RETURNS boolean RETURN 'd' <> ALL (ids);

-- Names go in through regclass and regproc, so that the view depends on what they name.
CREATE VIEW answers AS
SELECT term, min(value) AS value, string_agg(members::text, ' ' ORDER BY set_id) AS sets
FROM unnest(ARRAY[
    'true',
    'count(*) <= 1',
    'sum(cores) <= 10',
    'volume() <= 24',
    'every(rack = ''r1'')',
    'max(cores) <= 4',
    'min(bought) >= ''2030-03-02''',
    'max(bought) - min(bought) <= 30',
    'count(DISTINCT rack) <= 1',
    'count_per(rack) <= 1',
    'acyclic(rack, cores::text)',
    'disjoint(ports)',
    'linearly_independent(mix)',
    'clique()',
    'independent()',
    format('independent(%L)', 'conflicts'::regclass),
    'max_degree() <= 2',
    'forest()',
    'bipartite()',
    'triangle_free()',
    'planar()',
    'outerplanar()',
    'series_parallel()',
    format('satisfies(%L)', 'leaves_d'::regproc),
    'count(*) FILTER (WHERE cores > 2) <= 1 OR sum(cores) <= (SELECT 4)'
]) WITH ORDINALITY AS terms (term, place),
     ssfm_minimize('links'::regclass::text, term, 'machines'::regclass::text)
GROUP BY place, term ORDER BY place;

TABLE answers;

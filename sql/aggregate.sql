SELECT tenant, s.*
FROM (SELECT tenant, ssfm_minimize_agg(source, target, weight * tenant / 4.0, 'count(*) <= ' || 2 + tenant) AS sets
      FROM barbell, generate_series(1, 2) AS tenant GROUP BY tenant) AS solved,
     unnest(sets) AS s
ORDER BY tenant, set_id;

\pset format unaligned
\pset tuples_only on
SELECT ssfm_minimize_agg('v' || source, 'v' || target) FROM barbell;
SELECT ssfm_minimize_agg(source::int2, target::numeric, weight::float4) FROM barbell;
SELECT ssfm_minimize_agg(source, target, weight, 'every(id > 1) AND max_degree() <= 3'::cstring) FROM barbell;

-- No feasible set is an empty array, and no rows is NULL.
SELECT ssfm_minimize_agg(source, target, weight, 'false'), ssfm_minimize_agg(source, target) FILTER (WHERE false) IS NULL FROM barbell;

-- A window keeps adding to a state that has been solved.
SELECT ssfm_minimize_agg(source, target, weight, NULL) OVER (ORDER BY target) FROM barbell WHERE source = 0;

SELECT fails(format('(SELECT ssfm_minimize_agg(%s) FROM barbell) AS t', arguments)) FROM unnest(ARRAY[
    'nullif(source, 1), target', 'source, target, -weight', 'source, target, ''count(*) <= 2''',
    'source, target, 1, ''count(*) <= '' || source', 'source, target, 1, ''sum(load) <= 1''']) AS arguments;

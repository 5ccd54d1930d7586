-- Between chosen vertices. With costs of either sign, the set may be empty or everything.
SELECT * FROM ssfm_separate('barbell', '{1}', '{7}');
SELECT * FROM ssfm_separate('barbell', '{1}', '{2,3}');
SELECT * FROM ssfm_separate('barbell', vertex_cost => '-0.5');
SELECT * FROM ssfm_separate('barbell', vertex_cost => '0.5');
SELECT * FROM ssfm_separate('SELECT ARRAY[source, target, 9] AS members, weight FROM barbell', '{1}', '{9}');

SELECT * FROM ssfm_around('barbell', '{1}');
SELECT * FROM ssfm_around('barbell', '{1}', 'every(id < 7)', 'sites', 'sum(load)');
SELECT * FROM ssfm_around('barbell', '{1}', 'count(*) <= 3');

SELECT * FROM ssfm_shortfalls('barbell', 'CASE id WHEN 1 THEN 9 WHEN 6 THEN 7.5 WHEN 0 THEN -99 WHEN 4 THEN -99 ELSE -3 END');

-- Flows are exact at any span.
SELECT * FROM ssfm_separate('SELECT source, target, weight + 1e-40 AS weight FROM barbell', '{1}', '{7}');

-- Two triangles on one light edge, and a tail.
CREATE TABLE dumbbell (source text, target text, weight numeric);
INSERT INTO dumbbell VALUES ('a', 'b', 5), ('b', 'c', 5), ('c', 'a', 5), ('c', 'd', 0.5),
    ('d', 'e', 5), ('e', 'f', 5), ('f', 'd', 5), ('f', 'g', 3);

SELECT * FROM ssfm_pockets('dumbbell');
SELECT * FROM ssfm_pockets('dumbbell', 'count(*) <= 2');
SELECT * FROM ssfm_pockets('dumbbell', budget => 'max(id)');
SELECT * FROM ssfm_partition('dumbbell', parts => 2);
SELECT * FROM ssfm_partition('dumbbell', 'count(*) <= 3');
SELECT * FROM ssfm_partition('dumbbell', 'count(*) <= 7');
SELECT * FROM ssfm_partition('dumbbell', 'count(*) <= 3', parts => 2);
SELECT * FROM ssfm_partition('SELECT * FROM dumbbell WHERE false', parts => 2);

SELECT unnest(string_to_array(ssfm_dot('dumbbell', ARRAY(SELECT p FROM ssfm_partition('dumbbell', parts => 2) AS p)), E'\n'))
    AS line OFFSET 4;
SELECT ssfm_dot('dumbbell', ARRAY[(1, 0, 1, '{a}'), (2, 0, 2, '{a,b}')]::ssfm_set[]);
SELECT ssfm_dot('dumbbell', parts => NULL) IS NULL AS is_null,
       ssfm_dot('dumbbell', ARRAY[NULL, (1, 0, 0, NULL)]::ssfm_set[]) LIKE '%0 parts%' AS is_empty;

-- A call that does not say which form it means has members.
SELECT ssfm_dot('dumbbell', '{a}') = ssfm_dot('dumbbell', ARRAY['a']) AS literal,
       ssfm_dot('dumbbell'::varchar, '{a}') = ssfm_dot('dumbbell'::text, '{a}') AS typed,
       ssfm_dot('dumbbell', NULL) IS NULL AS is_null;

-- Keeps a materialized view of the weakest pockets fresh, with pg_cron. Run demo.sql first.
-- The server needs shared_preload_libraries = 'pg_cron', and cron.database_name set to this database.
CREATE EXTENSION IF NOT EXISTS pg_cron;

-- Through regclass, the view depends on its tables, and finds them under any search_path.
CREATE MATERIALIZED VIEW weakest_pockets AS
SELECT * FROM ssfm_minimize('lines'::regclass::text, 'sum(load_mw) <= 500', 'sites'::regclass::text);

-- With a unique index, a refresh does not block readers.
CREATE UNIQUE INDEX ON weakest_pockets (set_id);

SELECT cron.schedule('refresh weakest_pockets', '* * * * *',
                     'REFRESH MATERIALIZED VIEW CONCURRENTLY public.weakest_pockets');

\echo Use "ALTER EXTENSION ssfm UPDATE" to load this file. \quit

-- A new installation runs ssfm--0.1.0.sql and then this file.

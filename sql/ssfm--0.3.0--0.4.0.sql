\echo Use "ALTER EXTENSION ssfm UPDATE" to load this file. \quit

-- The objects are those of 0.3.0. What is new is in the library.

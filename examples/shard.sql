-- Run this on each shard, then coordinator.sql on the server that users query.
CREATE EXTENSION ssfm;
CREATE TABLE calls (tenant int NOT NULL, source bigint, target bigint, weight numeric);

-- +goose Up
ALTER TABLE sites ADD COLUMN attribution TEXT NOT NULL DEFAULT '';
-- A site with an empty list has the paper's uses.
ALTER TABLE sites ADD COLUMN uses TEXT NOT NULL DEFAULT '[]';

-- +goose Up
ALTER TABLE sites ADD COLUMN attribution TEXT NOT NULL DEFAULT '';

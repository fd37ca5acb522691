-- +goose Up
-- No table changes. A site now holds its counts and overlays, which an older release would pass over, and this version makes it refuse the store.
SELECT 1;

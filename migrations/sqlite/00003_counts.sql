-- +goose Up
-- No table changes. A site now holds its counts, which an older release would pass over, and this version makes it refuse the store.
SELECT 1;

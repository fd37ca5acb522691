package api

import (
	"net/http"
	"strconv"

	"frontage/internal/api/reply"
	"frontage/internal/store"
)

const (
	defaultLimit = 100
	maxLimit     = 10_000
)

type list struct {
	Items []any   `json:"items"`
	Next  *string `json:"next"`
}

func pageSize(limit *int) (int, error) {
	switch {
	case limit == nil:
		return defaultLimit, nil
	case *limit < 1 || *limit > maxLimit:
		return 0, reply.BadParameter("limit", "must be from 1 to %d, not %d", maxLimit, *limit)
	}
	return *limit, nil
}

// atLeast returns a parameter that must not be below least, or 0 if it is absent.
func atLeast[N int | int64](name string, value *N, least N) (N, error) {
	switch {
	case value == nil:
		return 0, nil
	case *value < least:
		return 0, reply.BadParameter(name, "must be at least %d, not %d", least, *value)
	}
	return *value, nil
}

// listPage returns one page of rows. view gives a row's JSON and its place in the order.
func listPage[T any](r *http.Request, limit *int, before *int64, fetch func(store.Page) (rows []T, more bool, err error),
	view func(T) (any, int64)) (list, error) {
	size, err := pageSize(limit)
	if err != nil {
		return list{}, err
	}
	cursor, err := atLeast("before", before, 1)
	if err != nil {
		return list{}, err
	}
	rows, more, err := fetch(store.Page{Before: cursor, Limit: size})
	if err != nil {
		return list{}, err
	}
	var page list
	for _, row := range rows {
		var item any
		item, cursor = view(row)
		page.Items = append(page.Items, item)
	}
	if more {
		page.Next = new(reply.URLWith(r, "before", strconv.FormatInt(cursor, 10)))
	}
	return page, nil
}

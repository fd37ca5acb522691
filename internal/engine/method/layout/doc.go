// Package layout lays land out afresh.
package layout

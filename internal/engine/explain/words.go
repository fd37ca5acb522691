// Package explain holds the sentences that a plan gives its reader: warnings, reasons and explanations.
//
// The methods decide, and hand over facts. Nothing here changes a plan.
package explain

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// area words an area for people: "12,345 m²", with decimals only if it is small.
func area(m2 float64) string {
	const smallM2, figures = 10, 2
	if m2 < smallM2 {
		return strconv.FormatFloat(m2, 'g', figures, 64) + " m²"
	}
	return whole(m2) + " m²"
}

func length(m float64) string { return whole(m) + " m" }

func whole(value float64) string { return message.NewPrinter(language.English).Sprintf("%.0f", value) }

// percentUnderAll never rounds up to 100.
func percentUnderAll(share float64) float64 { return math.Min(100*share, 100-1) }

// Plain turns one of the API's names into words.
func Plain(name string) string { return strings.ReplaceAll(name, "_", " ") }

// List joins items as "a, b and c". It is empty if they are.
func List(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

func listUses(t use.Table, uses use.Set) string {
	if uses == 0 {
		return "none"
	}
	var names []string
	for u := range uses.All {
		names = append(names, t[u].Name)
	}
	return List(names)
}

// listAreas words the areas that are above 0, and is empty if none is.
func listAreas(t use.Table, areas use.Values) string {
	var items []string
	for _, u := range t.All() {
		if areas[u] > 0 {
			items = append(items, fmt.Sprintf("%s of %s", area(areas[u]), t[u].Name))
		}
	}
	return List(items)
}

// someBlocks counts some blocks, and gives the public ids of the first few: "7 blocks (id 1, 2, 3, 4, 5 and others)".
func someBlocks(blocks []int32) string {
	const shown = 5
	var ids []string
	for _, block := range blocks[:min(len(blocks), shown)] {
		ids = append(ids, strconv.Itoa(int(block)+1))
	}
	if len(blocks) > shown {
		ids = append(ids, "others")
	}
	return fmt.Sprintf("%s (id %s)", fault.Count(len(blocks), "block"), List(ids))
}

func storeyWords(storeys int) string {
	words := [...]string{1: "One storey", "Two storeys", "Three storeys", "Four storeys", "Five storeys",
		"Six storeys", "Seven storeys", "Eight storeys", "Nine storeys"}
	if storeys > 0 && storeys < len(words) {
		return words[storeys]
	}
	return strconv.Itoa(storeys) + " storeys"
}

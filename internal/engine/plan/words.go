package plan

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"frontage/internal/engine/use"
)

// area words an area for people: "12,345 m²", with decimals only if it is small.
func area(m2 float64) string {
	if m2 < 10 {
		return strconv.FormatFloat(m2, 'g', 2, 64) + " m²"
	}
	return whole(m2) + " m²"
}

func length(m float64) string { return whole(m) + " m" }

func whole(value float64) string { return message.NewPrinter(language.English).Sprintf("%.0f", value) }

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// list joins items as "a, b and c".
func list(items []string) string {
	switch last := len(items) - 1; last {
	case -1:
		return "none"
	case 0:
		return items[0]
	default:
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
}

func listUses(t use.Table, uses use.Set) string {
	var names []string
	for u := range uses.All {
		names = append(names, t[u].Name)
	}
	return list(names)
}

// listAreas words the areas that are above 0, and is empty if none is.
func listAreas(t use.Table, areas use.Values) string {
	var items []string
	for _, u := range t.All() {
		if areas[u] > 0 {
			items = append(items, fmt.Sprintf("%s of %s", area(areas[u]), t[u].Name))
		}
	}
	if items == nil {
		return ""
	}
	return list(items)
}

// someIDs words the public ids of the first few blocks.
func someIDs(blocks []int32) string {
	const shown = 5
	var items []string
	for _, block := range blocks[:min(len(blocks), shown)] {
		items = append(items, strconv.Itoa(int(block)+1))
	}
	if len(blocks) > shown {
		items = append(items, "others")
	}
	return "id " + list(items)
}

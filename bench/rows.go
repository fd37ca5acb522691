package main

import "fmt"

// measurement is one row of the table.
type measurement struct {
	work, target, figure string
	met                  bool
}

// measurements are those of the scenario that is running.
var measurements []measurement

func atMost(work string, target, measured float64, unit string) {
	row(work, fmt.Sprintf("≤ %g%s", target, unit), measured, unit, measured <= target)
}

func atLeast(work string, target, measured float64, unit string) {
	row(work, fmt.Sprintf("≥ %g%s", target, unit), measured, unit, measured >= target)
}

func note(work string, measured float64, unit string) { row(work, "", measured, unit, true) }

func row(work, target string, measured float64, unit string, met bool) {
	figure := fmt.Sprintf("%.3g%s", measured, unit)
	if measured >= 100 {
		figure = fmt.Sprintf("%.0f%s", measured, unit)
	}
	measurements = append(measurements, measurement{work, target, figure, met})
}

// printRows pairs the rows of two builds by their order.
func printRows(now, before []measurement) {
	for i, m := range now {
		if !m.met {
			m.figure += " **missed**"
		}
		earlier := ""
		if i < len(before) {
			earlier = before[i].figure
		}
		fmt.Printf("| %s | %s | %s | %s |\n", m.work, m.target, m.figure, earlier)
	}
}

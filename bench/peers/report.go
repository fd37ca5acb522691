package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"frontage/internal/engine/numeric/stats"
)

// cells is a row's seconds, ratio, peak memory and two correlations.
type cells [5]string

func printHeading(cores int) {
	fmt.Printf("Cores: %d.\n\n", cores)
	fmt.Println("| Network | Segments | Radii, m | Cost | Program | Seconds | Times ours | Peak MB | Choice ρ | Total depth ρ |")
	fmt.Println("|---|--:|---|---|---|--:|--:|--:|--:|--:|")
}

func printNotes() {
	fmt.Print(`
ρ is Spearman's correlation with our values, at the radius where it is lowest. Seconds are one run's
wall time. Ours include laying out the graph; igraph's and cityseer's do not. sDNA is timed as a
command, so its seconds include reading and writing Shapefiles. igraph uses one core; on junctions it
routes between junctions, which is less work than between segments. Peak memory is the whole process's.
`)
}

func printRow(network string, t task, program string, c cells) {
	radii := strings.ReplaceAll(strings.Trim(fmt.Sprint(t.RadiiM), "[]"), " ", ", ")
	if radii == "0" {
		radii = "unlimited"
	}
	fmt.Printf("| %s | %d | %s | %s | %s | %s |\n", network, len(t.Segments), radii, t.Cost, program, strings.Join(c[:], " | "))
}

func ourCells(ours outcome) cells {
	return cells{fmt.Sprintf("%.3f", ours.Seconds), "1", megabytes(ours)}
}

func peerCells(t task, ours, theirs outcome, err error) cells {
	switch {
	case errors.Is(err, errOverLimit):
		return cells{fmt.Sprintf("over %g", t.LimitS), fmt.Sprintf("over %.1f", t.LimitS/ours.Seconds)}
	case err != nil:
		return cells{"did not run: " + err.Error()}
	}
	return cells{
		fmt.Sprintf("%.3f", theirs.Seconds), fmt.Sprintf("%.1f", theirs.Seconds/ours.Seconds), megabytes(theirs),
		lowestCorrelation(ours.Choice, theirs.Choice), lowestCorrelation(ours.TotalDepth, theirs.TotalDepth),
	}
}

func megabytes(o outcome) string {
	if o.PeakMB == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f", o.PeakMB)
}

func lowestCorrelation(ours, theirs [][]float64) string {
	if !slices.EqualFunc(ours, theirs, func(a, b []float64) bool { return len(a) == len(b) }) {
		return "other segments"
	}
	lowest := 1.0
	for i := range ours {
		rho, defined := stats.Spearman(stats.Rank(ours[i]), stats.Rank(theirs[i]))
		if !defined {
			return "constant"
		}
		lowest = min(lowest, rho)
	}
	return fmt.Sprintf("%.3f", lowest)
}

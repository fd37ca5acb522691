package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

func runOurs(ctx context.Context, program, taskPath string) (outcome, error) {
	return runForOutcome(exec.CommandContext(ctx, program, "--task", taskPath), taskPath)
}

// measureOurs times one cold computation, laying out the graph included.
func measureOurs(ctx context.Context, taskPath string) error {
	var t task
	if err := readJSON(taskPath, &t); err != nil {
		return err
	}
	s := siteOf(t.Segments)
	needs := centrality.Analysis{RadiiM: t.RadiiM, Costs: []centrality.Cost{t.Cost}}.Needs()
	start := time.Now()
	set, err := centrality.NewGraph(s).Compute(ctx, parallel.NewPool(t.Cores), needs, nil)
	if err != nil {
		return err
	}
	result := outcome{Seconds: time.Since(start).Seconds(), PeakMB: peakMB()}
	for _, need := range needs {
		result.Choice = append(result.Choice, set[need.Key].Choice)
		result.TotalDepth = append(result.TotalDepth, set[need.Key].TotalDepth)
	}
	return writeJSON(taskPath+outcomeSuffix, result)
}

func siteOf(segments []segment) *site.Site {
	var network site.Network
	for _, s := range segments {
		line := make(plane.Line, len(s.Points))
		for i, p := range s.Points {
			line[i] = plane.Point{X: p[0], Y: p[1]}
		}
		network.Segments = append(network.Segments, site.Segment{Line: line, From: s.Start, To: s.End, LengthM: s.LengthM})
		network.NodeCount = max(network.NodeCount, int(s.Start)+1, int(s.End)+1)
	}
	return &site.Site{Network: network}
}

// peakMB asks Linux for the peak resident size. getrusage would include the parent's.
func peakMB() float64 {
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		return 0
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kilobytes float64
	if _, err := fmt.Sscan(rest, &kilobytes); err != nil {
		return 0
	}
	return kilobytes / 1024
}

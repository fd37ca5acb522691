package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/measure/centrality"
)

// task is what one program is asked to compute. Each does so in a process of its own, so that its
// peak memory is its own, and writes an outcome to the task's path with outcomeSuffix added.
type task struct {
	Segments []segment       `json:"segments"`
	RadiiM   []float64       `json:"radii_m"`
	Cost     centrality.Cost `json:"cost"`
	Cores    int             `json:"cores"`
	LimitS   float64         `json:"limit_s"`
}

type segment struct {
	Start   int32        `json:"start"`
	End     int32        `json:"end"`
	LengthM float64      `json:"length_m"`
	Points  [][2]float64 `json:"points"`
}

const outcomeSuffix = ".out"

// outcome has its values by radius, then by segment.
type outcome struct {
	Seconds    float64     `json:"seconds"`
	PeakMB     float64     `json:"peak_mb"` // 0 if the system does not tell
	Choice     [][]float64 `json:"choice"`
	TotalDepth [][]float64 `json:"total_depth"`
}

func writeJSON(path string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o600)
}

func readJSON(path string, value any) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return json.UnmarshalRead(file, value)
}

// run runs a command, and puts the last line that it printed into its error.
func run(cmd *exec.Cmd) error {
	output, err := cmd.CombinedOutput()
	if err != nil {
		output = bytes.TrimSpace(output)
		last := output[bytes.LastIndexAny(output, "\r\n")+1:]
		return fmt.Errorf("%w: %.160s", err, strings.ReplaceAll(string(last), "|", " "))
	}
	return nil
}

func runForOutcome(cmd *exec.Cmd, taskPath string) (outcome, error) {
	var result outcome
	if err := run(cmd); err != nil {
		return result, err
	}
	err := readJSON(taskPath+outcomeSuffix, &result)
	return result, err
}

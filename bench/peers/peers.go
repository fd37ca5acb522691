package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"frontage/internal/engine/measure/centrality"
)

//go:embed peers.py
var script string

// peer is one way of running a package. Its name picks a function in the script.
type peer struct {
	flag, name, title string
	cost              centrality.Cost
}

var peers = []peer{
	{"igraph", "igraph_segments", "igraph, on segments", centrality.Metric},
	{"igraph", "igraph_junctions", "igraph, on junctions", centrality.Metric},
	{"cityseer", "cityseer", "cityseer", centrality.Angular},
	{"sdna", "sdna", "sDNA", centrality.Angular},
}

var requirements = map[string]string{"igraph": "igraph==1.0.0", "cityseer": "cityseer==5.8.0", "sdna": "sdna-plus==5.2.0"}

const (
	installLimit = 5 * time.Minute
	// setUpLimits is how many times its limit a peer may spend on reading the network as well.
	setUpLimits = 3
	// overLimitStatus is the script's exit status when its computation passes the limit.
	overLimitStatus = 3
)

var errOverLimit = errors.New("over the limit")

func (b *bench) python() string { return filepath.Join(b.Venv, "bin", "python") }

// install installs each peer on its own, so that one that fails costs only its rows.
func (b *bench) install(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, installLimit)
	defer cancel()
	if _, err := os.Stat(b.python()); err != nil {
		if err := run(exec.CommandContext(ctx, b.Python, "-m", "venv", b.Venv)); err != nil {
			fmt.Printf("No peer is run, as no virtual environment could be made: %v\n\n", err)
			return
		}
	}
	var versions []string
	for _, flag := range slices.Compact(slices.Sorted(slices.Values(b.Peers))) {
		fmt.Fprintln(os.Stderr, "installing", requirements[flag])
		if err := run(exec.CommandContext(ctx, b.python(), "-m", "pip", "install", "--quiet", "--no-compile", requirements[flag])); err != nil {
			fmt.Printf("%s is left out, as it would not install: %v\n\n", requirements[flag], err)
			continue
		}
		versions = append(versions, requirements[flag])
		b.installed = append(b.installed, slices.DeleteFunc(slices.Clone(peers), func(p peer) bool { return p.flag != flag })...)
	}
	fmt.Printf("Peers: %s.\n", strings.Join(versions, ", "))
}

func (b *bench) runPeer(ctx context.Context, p peer, taskPath string) (outcome, error) {
	// The margin lets the script stop its own computation, and any program that it has started.
	ctx, cancel := context.WithTimeout(ctx, (1+setUpLimits)*b.Limit+5*time.Second)
	defer cancel()
	cmd := exec.CommandContext(ctx, b.python(), "-c", script, p.name, taskPath, taskPath+outcomeSuffix)
	cmd.Dir, cmd.WaitDelay = b.dir, time.Second
	cmd.Env = append(os.Environ(), fmt.Sprint("RAYON_NUM_THREADS=", b.Cores), fmt.Sprint("OMP_NUM_THREADS=", b.Cores))
	result, err := runForOutcome(cmd, taskPath)
	switch {
	case err == nil:
		return result, nil
	case ctx.Err() != nil:
		return result, errors.New("it took too long to read the network; raise --limit")
	case cmd.ProcessState.ExitCode() == overLimitStatus || strings.Contains(cmd.ProcessState.String(), "alarm"):
		return result, errOverLimit
	default:
		return result, err
	}
}

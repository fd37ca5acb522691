// Command peers times our centrality beside igraph, cityseer and sDNA on the same networks, radii
// and cores, and prints a Markdown table. The peers come from PyPI, and are used as black boxes.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/alecthomas/kong"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/testkit/testenv"
)

type options struct {
	Networks  []string      `help:"Any of ${enum}." enum:"barnsbury,liege,liege-unmerged" default:"barnsbury,liege,liege-unmerged"`
	Peers     []string      `help:"Peers to run (${enum})." enum:"igraph,cityseer,sdna" default:"igraph,cityseer,sdna"`
	Unlimited bool          `help:"Also run an unlimited radius, but for liege-unmerged." negatable:"" default:"true"`
	Limit     time.Duration `help:"Stop a peer after it has computed for this long." default:"15s"`
	Cores     int           `help:"Cores for each program; 0 is all. igraph uses one."`
	Venv      string        `help:"Keep the peers' virtual environment in this folder, for the next run." type:"path"`
	Beside    string        `help:"A commit of ours to measure too, or nothing." default:"${release}"`
	Python    string        `help:"The Python that makes the environment." default:"python3"`

	Task string `hidden:""` // set in the process that measures our own code
}

func main() {
	var opts options
	cli := kong.Parse(&opts, kong.Name("peers"), kong.Vars{"release": testenv.LastRelease},
		kong.Description("Time centrality beside its peers. FRONTAGE_TEST_DATA names the folder of real sites."))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	if opts.Task != "" {
		err = measureOurs(ctx, opts.Task)
	} else {
		err = compare(ctx, opts)
	}
	stop()
	cli.FatalIfErrorf(err)
}

func compare(ctx context.Context, opts options) error {
	if opts.Cores <= 0 {
		opts.Cores = runtime.GOMAXPROCS(0)
	}
	dir, err := os.MkdirTemp("", "frontage-peers-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if opts.Venv == "" {
		opts.Venv = filepath.Join(dir, "venv")
	}
	b := bench{options: opts, dir: dir}
	if b.current, err = os.Executable(); err != nil {
		return err
	}
	if opts.Beside != "" {
		if b.earlier, err = testenv.BuildAt(dir, opts.Beside, "./bench/peers"); err != nil {
			return err
		}
	}
	b.install(ctx)
	printHeading(opts.Cores)
	for _, name := range opts.Networks {
		if err := b.runNetwork(ctx, name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	printNotes()
	return nil
}

// bench is one run of the comparison.
type bench struct {
	options
	dir       string
	installed []peer
	// These are this program, and the same as it was at the commit Beside.
	current, earlier string
}

func (b *bench) runNetwork(ctx context.Context, name string) error {
	source := sources[name]
	segments, err := source.load(ctx)
	if err != nil {
		return err
	}
	radii := [][]float64{{400, 800, 1600}}
	if b.Unlimited && source.unlimited {
		radii = append(radii, []float64{0})
	}
	for _, radiiM := range radii {
		for _, cost := range []centrality.Cost{centrality.Metric, centrality.Angular} {
			t := task{Segments: segments, RadiiM: radiiM, Cost: cost, Cores: b.Cores, LimitS: b.Limit.Seconds()}
			if err := b.runTask(ctx, name, t); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *bench) runTask(ctx context.Context, network string, t task) error {
	peers := slices.DeleteFunc(slices.Clone(b.installed), func(p peer) bool { return p.cost != t.Cost })
	path := filepath.Join(b.dir, "task.json")
	if err := writeJSON(path, t); err != nil {
		return err
	}
	ours, err := runOurs(ctx, b.current, path)
	if err != nil {
		return err
	}
	printRow(network, t, "**Frontage**", ourCells(ours))
	if b.earlier != "" {
		earlier, err := runOurs(ctx, b.earlier, path)
		printRow(network, t, "Frontage at "+b.Beside, peerCells(t, ours, earlier, err))
	}
	for _, p := range peers {
		theirs, err := b.runPeer(ctx, p, path)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		printRow(network, t, p.title, peerCells(t, ours, theirs, err))
	}
	return nil
}

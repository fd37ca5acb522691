// Package demo plans and studies the sample town through the public API, and prints what it finds.
package demo

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"frontage/internal/client"
	"frontage/internal/engine/use"
)

// Tour is the demo against one server.
type Tour struct {
	URL      string
	Key      string
	Out      io.Writer
	Terminal bool // whether Out can redraw a line
}

// Run gives the tour.
func (t Tour) Run(ctx context.Context) error {
	api := client.Client{URL: t.URL, Key: t.Key}
	// The key has a second demo reuse the town of the first.
	town, err := client.Fetch[client.Site](ctx, api, client.Post("/v1/sites", `{"sample": true}`).With("Idempotency-Key", "frontage-demo"))
	if err != nil {
		return err
	}
	t.printf("%s: %d street segments (%.1f km), %d blocks (%.2f km²)\n\n",
		town.Name, town.SegmentCount, town.NetworkLengthM/1e3, town.BlockCount, town.BlockAreaM2/1e6)

	run, err := api.Finish(ctx, client.Post("/v1/sites/"+town.ID+"/runs", `{"name": "Default policy"}`))
	if err != nil {
		return err
	}
	t.printPlan(run.Summary)

	started := time.Now()
	study, err := t.follow(ctx, api, client.Post("/v1/sites/"+town.ID+"/studies", `{}`))
	if err != nil {
		return err
	}
	knee, err := api.Finish(ctx, client.Get("/v1/runs/"+study.KneeRunID))
	if err != nil {
		return err
	}
	t.printf("A study of %d policies took %.1f s, and found %d on the Pareto front.\n\n", study.SampleCount, time.Since(started).Seconds(), study.FrontCount)
	t.printf("  %-24s %10s %10s\n", "", "default", "knee")
	for _, name := range []string{"accessibility_utility", "land_share_deviation", "jobs_housing_penalty"} {
		t.printf("  %-24s %10.5f %10.5f\n", name, run.Summary.Objectives[name], knee.Summary.Objectives[name])
	}
	t.printNext(town, run, study)
	return nil
}

func (t Tour) printf(format string, args ...any) { fmt.Fprintf(t.Out, format, args...) }

func (t Tour) printPlan(plan client.Summary) {
	t.printf("The default policy gives %d lots and %.2f km² of floor, up to FAR %.1f and %.0f m high.\n\n",
		plan.LotCount, plan.FloorAreaM2/1e6, plan.FAR["max"], plan.HeightM["max"])
	t.printf("  %-12s %6s %6s\n", "", "land", "floor")
	for _, name := range use.Paper().Names() {
		t.printf("  %-12s %5.1f%% %5.1f%%\n", name, 100*plan.LandShares[name], 100*plan.FloorShares[name])
	}
	t.printf("\n")
}

const barWidth = 40

// follow starts a job and waits for it, with a progress bar in a terminal.
func (t Tour) follow(ctx context.Context, api client.Client, start client.Request) (client.Job, error) {
	if !t.Terminal {
		return api.Finish(ctx, start)
	}
	defer t.printf("\r\x1b[K")
	job, err := client.Fetch[client.Job](ctx, api, start)
	for err == nil && !job.Ended() {
		filled := int(job.Progress * barWidth)
		t.printf("\rSearching policies %s%s %3.0f%%", strings.Repeat("█", filled), strings.Repeat("░", barWidth-filled), 100*job.Progress)
		job, err = client.Fetch[client.Job](ctx, api, client.Get("/v1/studies/"+job.ID).With("Prefer", "wait=0.1"))
	}
	if err != nil {
		return job, err
	}
	return job, job.Err()
}

func (t Tour) printNext(town client.Site, run, study client.Job) {
	curl := "curl"
	if t.Key != "" {
		curl += ` -H "Authorization: Bearer $FRONTAGE_API_KEY"`
	}
	t.printf("\nOpen the workbench at %s/ and the API reference at %s/docs, or try:\n\n", t.URL, t.URL)
	t.printf("  %s -o lots.geojson %s\n", curl, run.Links["lots"])
	t.printf("  %s %s/1/explanation\n", curl, run.Links["blocks"])
	t.printf("  %s -H 'Prefer: wait=60' -d '{\"mean_far\": 1.5, \"max_height_m\": {\"residential\": 20}}' %s\n", curl, town.Links["runs"])
	t.printf("  %s %s\n", curl, study.Links["pareto"])
	t.printf("\nServing until Ctrl-C.\n")
}

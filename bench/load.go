package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"sync"
	"time"

	"frontage/internal/client"
	"frontage/internal/support/fault"
)

const (
	clients      = 50
	loadDuration = time.Minute
	// A client pauses up to this long between requests, which is far busier than a person.
	longestPause = 200 * time.Millisecond
	// readsPerRun is how many layers a client reads for each run that it starts.
	readsPerRun = 20
)

// tally is what the clients have seen.
type tally struct {
	sync.Mutex
	reads, runs []float64
	failures    int
}

func load(b *bench) {
	for _, kind := range []string{sqlite, postgis} {
		s := b.serve(b.newStore(kind))
		site, _ := s.upload(westOakland())
		first, _ := s.finish(site.Links["runs"], `{}`)
		ctx, stop := context.WithTimeout(context.Background(), loadDuration)
		var seen tally
		var group sync.WaitGroup
		group.Go(func() {
			for seed := 1; ctx.Err() == nil; seed++ {
				seen.send(ctx, s, client.Post(site.Links["studies"], fmt.Sprintf(`{"samples": 77000, "seed": %d}`, seed)).Waiting(), nil)
			}
		})
		for i := range clients {
			group.Go(func() { seen.browse(ctx, s, site, first, rand.New(rand.NewPCG(1, uint64(i)))) })
		}
		var memory []float64
		for ; ctx.Err() == nil; time.Sleep(time.Second) {
			now, _, err := s.MemoryMB()
			memory = append(memory, fault.Must(now, err))
		}
		group.Wait()
		stop()
		b.stopAll()
		third := len(memory) / 3
		atMost(fmt.Sprintf("%d clients for a minute during a study, %s: p99 of %d reads", clients, kind, len(seen.reads)),
			250, 1000*quantile(seen.reads, 0.99), " ms")
		atMost(fmt.Sprintf("… median of %d runs", len(seen.runs)), 150, 1000*quantile(seen.runs, 0.5), " ms")
		atMost("… failed requests", 0, float64(seen.failures), "")
		note("… most memory in the middle third", quantile(memory[third:2*third], 1), " MB")
		note("… most memory in the last third", quantile(memory[2*third:], 1), " MB")
	}
}

// browse reads the layers of the site and of the client's latest run, and now and then starts another.
func (t *tally) browse(ctx context.Context, s server, site client.Site, run client.Job, random *rand.Rand) {
	for ; ctx.Err() == nil; time.Sleep(time.Duration(random.Int64N(int64(longestPause)))) {
		if random.IntN(readsPerRun+1) > 0 {
			layers := []string{
				site.Links["segments"], site.Links["blocks"], run.Links["lots"], run.Links["blocks"], run.Links["segments"], run.Links["basins"],
			}
			t.send(ctx, s, client.Get(layers[random.IntN(len(layers))]).With("Accept-Encoding", "gzip"), &t.reads)
			continue
		}
		policy := fmt.Sprintf(`{"mean_far": %g}`, 1+3*random.Float64())
		if self := t.send(ctx, s, client.Post(site.Links["runs"], policy).Waiting(), &t.runs).Header.Get("Location"); self != "" {
			run.Links = make(map[string]string)
			for _, layer := range []string{"lots", "blocks", "segments", "basins"} {
				run.Links[layer] = self + "/" + layer
			}
		}
	}
}

// send counts a request, unless the end of the minute cut it short.
func (t *tally) send(ctx context.Context, s server, request client.Request, times *[]float64) client.Response {
	var response client.Response
	var err error
	took := seconds(func() { response, err = s.api.Do(ctx, request) })
	t.Lock()
	defer t.Unlock()
	switch {
	case ctx.Err() != nil:
	case err != nil || response.Status >= http.StatusBadRequest:
		t.failures++
	case times != nil:
		*times = append(*times, took)
	}
	return response
}

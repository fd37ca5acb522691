package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"frontage/internal/client"
)

// register times what 5,000 sites add to Newport: to a variant, and to a growth run whose centrality is cached.
func register(b *bench) {
	const policy = `{"growth": {"dwellings": 3000, "storey_step": %d}}`
	m := b.medians(func() []float64 {
		s := b.serve(b.newStore(sqlite))
		site, _ := s.upload(realSite(map[string]string{"network": newport}))
		measure := func(sites int) (upload, run float64) {
			listed, upload := s.upload(client.Upload(site.Links["variants"], map[string][]byte{"register": generatedRegister(sites)}))
			s.time(listed.Links["runs"], fmt.Sprintf(policy, 1))
			return upload, s.time(listed.Links["runs"], fmt.Sprintf(policy, 2))
		}
		uploadOne, runOne := measure(1)
		upload, run := measure(5000)
		return []float64{upload - uploadOne, run - runOne}
	})
	atMost("Newport, what a register of 5,000 sites adds to an upload", 2, m[0], " s")
	atMost("… and to a growth run", 2, m[1], " s")
}

// generatedRegister scatters sites of 20 to 100 m a side over the town, so that some overlap. One in five is a point.
func generatedRegister(sites int) []byte {
	const west, south, widthM, heightM = 326_000, 184_000, 10_000, 7000 // in the British National Grid
	random := rand.New(rand.NewPCG(1, 1))
	statuses := []string{"Full permission", "Allocated", "Proposed", "Proposed", "Proposed", "Rejected"}
	var file strings.Builder
	file.WriteString("ref,status,dwellings,hectares,wkt\n")
	for i := range sites {
		x, y, side := west+random.IntN(widthM), south+random.IntN(heightM), 20+random.IntN(80)
		shape := fmt.Sprintf("POLYGON ((%d %d,%d %[2]d,%[3]d %d,%[1]d %[4]d,%[1]d %[2]d))", x, y, x+side, y+side)
		if i%5 == 4 {
			shape = fmt.Sprintf("POINT (%d %d)", x, y)
		}
		hectares := float64(side*side) / 1e4
		fmt.Fprintf(&file, "S%d,%s,%.0f,%g,%q\n", i, statuses[i%len(statuses)], 40*hectares, hectares, shape)
	}
	return []byte(file.String())
}

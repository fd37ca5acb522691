package main

import (
	"fmt"
	"os"
	"path/filepath"

	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

// command takes a raw extract to its report, in an empty folder.
func command(b *bench) {
	figures := b.medians(func() []float64 {
		plan := testenv.Command(b.binary, "plan", fault.Must(filepath.Abs(filepath.Join(testenv.DataDir(), newport))), "--dwellings", "3000",
			"--out", "plan")
		plan.Dir = fault.Must(os.MkdirTemp(b.dir, "plan-"))
		took := seconds(func() {
			if output, err := plan.CombinedOutput(); err != nil {
				panic(fmt.Sprintf("%v: %s", err, output))
			}
		})
		return []float64{took, float64(fault.Must(os.Stat(filepath.Join(plan.Dir, "plan", "report.html"))).Size()) / 1e6}
	})
	atMost("`frontage plan` on Newport's extract, for 3,000 homes", 10, figures[0], " s")
	atMost("… its report", 10, figures[1], " MB")
}

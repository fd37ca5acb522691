package parallel

import (
	"os"
	"runtime"
)

var cores = runtime.GOMAXPROCS(0)

// Cores is how many the process was given when it started.
func Cores() int { return cores }

// AddSpareThreads lets the runtime run more goroutines at once than a pool of all the cores keeps busy, unless
// GOMAXPROCS is set. With none idle, it looks at the network only every 10 ms, and a run on PostGIS waits that
// long for each of its dozens of answers.
func AddSpareThreads() {
	const spare = 2
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(cores + spare)
	}
}

package ogc_test

import (
	"bytes"
	"os"
	"os/exec"
	"testing"

	"frontage/internal/testkit/testenv"
)

// execute returns a program's output. A warning fails the test too.
func execute(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	command := exec.CommandContext(t.Context(), testenv.Program(t, program), args...)
	command.Env = append(os.Environ(), "no_proxy=127.0.0.1")
	var complaints bytes.Buffer
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s %q: %v\n%s%.2000s", program, args, err, &complaints, output)
	}
	return output
}

// python is the system's, for which distributions package GDAL's bindings and OWSLib.
const python = "/usr/bin/python3"

func needModule(t *testing.T, name string) {
	t.Helper()
	if err := exec.CommandContext(t.Context(), python, "-c", "import "+name).Run(); err != nil {
		testenv.Unavailable(t, "%s cannot import %s", python, name)
	}
}

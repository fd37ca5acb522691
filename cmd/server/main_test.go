package main

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"frontage/internal/client"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

// binary is the real server, which these tests run as real processes.
var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "frontage-bin-")
	if err == nil {
		binary, err = testenv.Build(dir)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	testenv.Main(m)
	_ = os.RemoveAll(dir)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func launch(t *testing.T, args ...string) *testenv.Process {
	t.Helper()
	testenv.Slow(t)
	process, err := testenv.StartProcess(t.TempDir(), append([]string{binary}, args...)...)
	check(t, err)
	t.Cleanup(process.Kill)
	return process
}

// eventually waits for what another process does, and gives up only when that process is stuck.
func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func TestTheDemoPrintsLinesThatWork(t *testing.T) {
	testenv.Program(t, "curl")
	demo := launch(t, "demo", "--data-dir", t.TempDir())
	eventually(t, "the demo's tour", func() bool { return strings.Contains(demo.Log(), "Ctrl-C") })
	lines := regexp.MustCompile(`(?m)^  curl (.*)$`).FindAllStringSubmatch(demo.Log(), -1)
	if len(lines) < 3 || !strings.Contains(demo.Log(), "made up") {
		t.Fatal(demo.Log())
	}
	for _, line := range lines {
		shell := testenv.Command("sh", "-c", "curl --fail "+line[1])
		shell.Dir = t.TempDir()
		if output, err := shell.CombinedOutput(); err != nil {
			t.Errorf("%s: %v: %s", line[0], err, output)
		}
	}
	check(t, demo.Terminate())
}

func TestCommandsAndTheirRefusals(t *testing.T) {
	dir := t.TempDir()
	for _, c := range []struct {
		line, variable, says string
		fails                bool
	}{
		{"version", "", "frontage ", false},
		{"migrate", "FRONTAGE_DATA_DIR=" + dir, "up to date", false},
		{"--addr 0.0.0.0:0", "FRONTAGE_API_KEY=", "--allow-unauthenticated", true},
		{"serve --api-key=a,,b", "", "API key is empty", true},
		{"backup copy.db", "", "no store", true},
		{"backup copy.db", "DATABASE_URL=postgres://127.0.0.1/b", "pg_dump", true},
		{"worker", "FRONTAGE_WORKERS=0", "--workers", true},
		{"--wrokers 2", "", "--workers", true},
		{"--public-url plans.example.org", "", "https://", true},
		{"migrate", "DATABASE_URL=postgres://a:%secret@127.0.0.1/b", "cannot be read", true},
	} {
		command := testenv.Command(binary, strings.Fields(c.line)...)
		command.Dir = t.TempDir()
		if c.variable != "" {
			command.Env = append(command.Env, c.variable)
		}
		output, err := command.CombinedOutput()
		if left, _ := os.ReadDir(command.Dir); (err != nil) != c.fails || !strings.Contains(string(output), c.says) || len(left) > 0 {
			t.Errorf("%s: %v, leaving %v: %s", c.line, err, left, output)
		}
	}
	_, err := os.Stat(filepath.Join(dir, "frontage.db"))
	check(t, err)
}

func TestShutdownAnswersWhoeverWaitsAndLosesNoJob(t *testing.T) {
	dir := t.TempDir()
	server := launch(t, "--data-dir", dir, "--workers", "0")
	s := apitest.Connect(t, server.URL)
	town := s.Town()
	answered := make(chan client.Response)
	go func() {
		response, _ := s.Client.Do(t.Context(), client.Post(town.Links["runs"], "").Waiting())
		answered <- response
	}()
	eventually(t, "the run to be accepted", func() bool { return strings.Contains(string(s.Body(town.Links["runs"])), "queued") })
	s.Client.HTTP.CloseIdleConnections()
	check(t, server.Terminate())
	response := <-answered
	if response.Status != http.StatusAccepted {
		t.Fatalf("got %d %s", response.Status, response.Body)
	}
	run := apitest.Decode[client.Job](t, response.Body)
	apitest.Connect(t, launch(t, "--data-dir", dir).URL).Expect(http.StatusOK, client.Get("/v1/runs/"+run.ID+"/lots").Waiting())
}

// No Docker engine is needed to see that the container files and the manual use only real settings.
func TestEveryVariableThatIsMentionedIsASetting(t *testing.T) {
	help, err := testenv.Command(binary, "--help").Output()
	check(t, err)
	for _, name := range []string{"Dockerfile", "docker-compose.yml", "docs/operations.md"} {
		text, err := os.ReadFile(filepath.Join(testenv.Root(), name))
		check(t, err)
		variables := regexp.MustCompile(`FRONTAGE_[A-Z_]+`).FindAllString(string(text), -1)
		if len(variables) == 0 {
			t.Errorf("%s sets nothing", name)
		}
		for _, variable := range variables {
			if !regexp.MustCompile(`\$` + variable + `\b`).Match(help) {
				t.Errorf("%s: %s is no setting", name, variable)
			}
		}
	}
}

package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"slices"

	"github.com/alecthomas/kong"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/client"
	"frontage/internal/ingest"
	"frontage/internal/support/document"
)

// The growth that is planned unless another is asked for.
const (
	defaultGrowthPercent = 5
	defaultPhases        = 3
)

type planCommand struct {
	Out       string   `required:"" placeholder:"DIR" help:"The folder for the report, the layers, a 3D model and the policy."`
	Dwellings *float64 `placeholder:"N" help:"Homes to add. Without this or --jobs: all that a register holds, or else up to 5% more."`
	Jobs      *float64 `placeholder:"N" help:"Jobs to add."`
	Phases    *int     `placeholder:"N" help:"The phases of that growth (default 3)."`
	Replan    bool     `help:"Lay the site out afresh, as happens without buildings."`
	Policy    string   `placeholder:"FILE" help:"A policy in JSON. If it names its preset, as policy.json does, no growth is added."`
	Study     bool     `help:"Search policies around this one, and write the best compromise."`
	Samples   int      `placeholder:"N" help:"The policies that --study tries."`
	areaFlags
	common

	policy, growth fields // as the file has them
	upload         *upload
}

// fields is a JSON object that is passed on for the API to check.
type fields = map[string]any

// Plan is the command that takes a file to a plan and its report. It returns the exit status.
func Plan(ctx context.Context, release string, args []string) int {
	c := &planCommand{}
	return execute(ctx, release, args, c, &c.common, kong.Name("frontage plan"),
		kong.Description("Plans growth in a place that has buildings or a register, or else lays it out afresh, and writes a report."))
}

func (c *planCommand) prepare(u *upload) ([]string, error) {
	c.upload = u
	if err := c.read(u); err != nil {
		return nil, err
	}
	if err := c.readPolicy(); err != nil {
		return nil, fmt.Errorf("--policy: %w", err)
	}
	switch {
	case c.Replan && (c.Dwellings != nil || c.Jobs != nil || c.Phases != nil || c.growth != nil):
		return nil, errors.New("--replan lays out the whole site: it cannot go with --dwellings, --jobs, --phases or a policy with growth")
	case c.Samples != 0 && !c.Study:
		return nil, errors.New("--samples needs --study")
	}
	for flag, number := range map[string]*float64{"--dwellings": c.Dwellings, "--jobs": c.Jobs} {
		if number != nil && (math.IsNaN(*number) || math.IsInf(*number, 0)) {
			return nil, fmt.Errorf("%s must be a number", flag)
		}
	}
	var paths []string
	for _, name := range []string{"report.html", "plan.gpkg", "lots.geojson", "buildings.glb", "policy.json"} {
		paths = append(paths, filepath.Join(c.Out, name))
	}
	return paths, nil
}

func (c *planCommand) readPolicy() (err error) {
	var text []byte
	if c.Policy != "" {
		if text, err = os.ReadFile(c.Policy); err != nil {
			return err
		}
	}
	if c.policy, err = fieldsOf(text); err != nil {
		return err
	}
	if growth, ok := c.policy["growth"].(jsontext.Value); ok {
		c.growth, err = fieldsOf(growth)
	}
	return err
}

// fieldsOf leaves out nulls, which the API reads as absent.
func fieldsOf(text []byte) (fields, error) {
	var members map[string]jsontext.Value
	err := document.Decode(text, &members)
	read := fields{}
	for name, value := range members {
		if len(value) > 0 && value.Kind() != 'n' {
			read[name] = value
		}
	}
	return read, err
}

// settle joins the flags to the policy. It reports whether growth is left with no amount.
func (c *planCommand) settle(site client.Site) (lacksNeed bool) {
	isAsked := c.Dwellings != nil || c.Jobs != nil || c.Phases != nil
	if c.growth == nil && (isAsked || (site.HasBuildings() || site.Register != nil) && !c.Replan && c.policy["preset"] == nil) {
		c.growth = fields{"phases": defaultPhases}
	}
	if c.policy["preset"] == nil {
		c.policy["preset"] = "practical"
	}
	if c.growth == nil {
		return false
	}
	c.policy["growth"] = c.growth
	if c.Dwellings != nil {
		c.growth["dwellings"] = *c.Dwellings
	}
	if c.Jobs != nil {
		c.growth["jobs"] = *c.Jobs
	}
	if c.Phases != nil {
		c.growth["phases"] = *c.Phases
	}
	return c.growth["dwellings"] == nil && c.growth["jobs"] == nil && (site.Today != nil || site.Register != nil)
}

func usualNeed(site client.Site) float64 {
	return math.Ceil(site.Today.Dwellings * defaultGrowthPercent / 100)
}

// assumeNeed sets the homes where none were asked for, and says what it assumed.
func (c *planCommand) assumeNeed(ctx context.Context, s *session, site client.Site) (string, error) {
	const advice = " Set the number with --dwellings, or lay the site out afresh with --replan."
	if c.growth["up_to"] == nil {
		c.growth["up_to"] = true
	}
	if site.Register == nil {
		c.growth["dwellings"] = usualNeed(site)
		return words.Sprintf("Planned for up to %d%% more homes, as far as spare land holds them with their schools and parks."+advice,
			defaultGrowthPercent), nil
	}
	// Only a plan knows what the rules leave of each site, and what a site with no figure holds.
	trial, err := s.finish(ctx, "Assessing the register", "/v1/sites/"+site.ID+"/runs", c.policy)
	if err != nil {
		return "", err
	}
	capacity := trial.Summary.Growth.CapacityDwellings
	c.growth["dwellings"] = math.Ceil(max(capacity, 0))
	_, err = s.api.Read(ctx, client.Get(pathOf(trial)).As(http.MethodDelete))
	return words.Sprintf("Planned for all that the register's commitments and proposed sites hold: %.0f homes."+advice, capacity), err
}

func (c *planCommand) run(ctx context.Context, s *session, site client.Site) (done outcome, err error) {
	if done.warnings, err = c.join(ctx, s, site, c.upload, c.policy); err != nil {
		return done, err
	}
	done.lines = describeRegister(site.Register)
	isAssumed := c.settle(site)
	if isAssumed {
		assumed, err := c.assumeNeed(ctx, s, site)
		if err != nil {
			return done, err
		}
		done.lines = append(done.lines, assumed)
	}
	if c.Study {
		err = c.search(ctx, s, site, &done)
	} else {
		done.job, err = s.finish(ctx, "Planning", "/v1/sites/"+site.ID+"/runs", c.policy)
	}
	if err != nil {
		return done, err
	}
	if done.contents, err = s.download(ctx, done.job, "report", "geopackage?crs=source", "lots", "buildings.glb"); err != nil {
		return done, err
	}
	done.warnings = append(done.warnings, done.job.Warnings...)
	done.warnings = append(done.warnings, summariseWarnings(site.Warnings)...)
	err = done.job.Policy.Indent(jsontext.WithIndent("  "))
	done.contents = append(done.contents, append(done.job.Policy, '\n'))
	done.lines = append(done.lines, describePlan(done.job.Summary))
	done.lines = append(done.lines, describeSources(done.job.Summary.Growth)...)
	if isAssumed && site.Register == nil {
		done.lines = append(done.lines, describeShortfall(done.job.Summary.Growth, usualNeed(site))...)
	}
	done.lines = append(done.lines, describeAllowed(done.job.Summary.Allowed)...)
	return done, err
}

// summariseWarnings gives in full only those of a site's warnings that bear on its counts, its overlays or its register.
func summariseWarnings(all []string) []string {
	shown := slices.DeleteFunc(slices.Clone(all), func(warning string) bool {
		return !ingest.IsOfCounts(warning) && !ingest.IsOfOverlay(warning) && !ingest.IsOfRegister(warning)
	})
	if more := len(all) - len(shown); more > 0 {
		return append(shown, fmt.Sprintf("The report has %d more, about how the files were read.", more))
	}
	return shown
}

// search takes a study's knee as the plan.
func (c *planCommand) search(ctx context.Context, s *session, site client.Site, done *outcome) error {
	request := fields{"base": c.policy}
	if c.Samples != 0 {
		request["samples"] = c.Samples
	}
	study, err := s.finish(ctx, "Searching policies", "/v1/sites/"+site.ID+"/studies", request)
	if err != nil {
		return err
	}
	done.warnings = append(done.warnings, study.Warnings...)
	found := words.Sprintf("The plan is the best compromise of the %d on the Pareto front.", study.FrontCount)
	if study.FrontCount == study.SampleCount {
		found = "None is better than another in every respect."
	}
	done.lines = append(done.lines, words.Sprintf("Searched %d policies. %s", study.SampleCount, found))
	done.job, err = client.Fetch[client.Job](ctx, s.api, client.Get("/v1/runs/"+study.KneeRunID))
	return err
}

func describePlan(summary client.Summary) string {
	if g := summary.Growth; g != nil {
		jobs := words.Sprintf("%.0f jobs", max(g.Jobs, 0))
		if g.Jobs <= -1 {
			jobs = words.Sprintf("loses %.0f jobs", -g.Jobs)
		}
		return words.Sprintf("The plan adds %.0f homes and %s on %.1f ha. All the sites found could hold %.0f homes.",
			g.Dwellings, jobs, g.LandM2/1e4, g.CapacityDwellings)
	}
	return words.Sprintf("The plan lays out %d lots with %.0f m² of floor, up to %.0f m high.",
		summary.LotCount, summary.FloorAreaM2, summary.HeightM["max"])
}

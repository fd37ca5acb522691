package main

import (
	"context"

	"github.com/alecthomas/kong"

	"frontage/internal/cli"
)

// ownFlags is a command that reads its own flags, as none of the server's apply to it.
type ownFlags struct {
	Args []string `arg:"" optional:"" name:"file" env:"-" help:"The streets, and then the command's flags."`
}

// oneOff returns the command that was chosen, if it is one that works on a file and exits.
func oneOff(parsed *kong.Context, line *commandLine) (command func(ctx context.Context, release string, args []string) int, args []string) {
	switch parsed.Selected().Name {
	case "plan":
		return cli.Plan, line.Plan.Args
	case "analyse":
		return cli.Analyse, line.Analyse.Args
	}
	return nil, nil
}

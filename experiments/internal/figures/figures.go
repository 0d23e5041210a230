// Package figures turns the statistics of a sweep into fits and figures.
package figures

import (
	"context"

	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/setting"
)

// Keys are the keys of a config that this package reads. Changing them recomputes nothing.
var Keys = []string{"figures", "fits"}

// Plan is the figures and fits that a config asks for.
type Plan struct{}

// Decode reads Keys from the root of a config, and checks them against the
// shape of its dataset, which has no values yet.
func Decode(_ *setting.Node, _ *dataset.Dataset) (*Plan, error) { return &Plan{}, nil }

// Output is what Write made.
type Output struct {
	Files    []string // relative to the folder
	Lines    []string // for the terminal, such as the fitted values
	Warnings []string
}

// Write puts fits.csv and figures/ in dir.
func (p *Plan) Write(_ context.Context, _ string, _ *dataset.Dataset) (Output, error) {
	return Output{}, nil
}

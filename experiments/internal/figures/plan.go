package figures

import (
	"context"
	"slices"

	"github.com/spinglass/spinglass/experiments/internal/brief"
	"github.com/spinglass/spinglass/experiments/internal/dataset"
	"github.com/spinglass/spinglass/experiments/internal/fits"
	"github.com/spinglass/spinglass/experiments/internal/setting"
)

// Keys are the keys of a config that package brief reads.
var Keys = []string{"figures", "fits", "style"}

// Plan is the figures and fits that a config asks for.
type Plan struct{ brief *brief.Brief }

// Output is what Write made.
type Output struct{ Files, Lines, Warnings []string }

// Decode reads Keys from the root of a config.
func Decode(root *setting.Node, shape *dataset.Dataset) (*Plan, error) {
	b, err := brief.Decode(root, shape, brief.Setting{})
	if err != nil {
		return nil, err
	}
	return &Plan{b}, b.Check()
}

// Write puts fits.csv and figures/ in dir.
func (p *Plan) Write(ctx context.Context, dir string, d *dataset.Dataset) (Output, error) {
	outcome, err := fits.Run(ctx, p.brief.Fits, d)
	if err != nil {
		return Output{}, err
	}
	table, err := outcome.Write(dir)
	if err != nil {
		return Output{}, err
	}
	album, err := Compose(p.brief, d, outcome)
	if err != nil {
		return Output{}, err
	}
	files, err := album.Write(ctx, dir)
	return Output{slices.Concat(table, files), outcome.Lines, slices.Concat(outcome.Warnings, album.Warnings)}, err
}

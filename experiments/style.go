package experiments

import (
	"github.com/spinglass/spinglass/experiments/internal/brief"
	"github.com/spinglass/spinglass/internal/setting"
)

// Style is a default look for figures, which a config's own style outranks key by key.
// It is not stored with a sweep. The zero value changes nothing.
type Style struct{ block *setting.Node }

// ParseStyle reads the keys of a config's style, such as "{font: sans, formats: pdf}".
func ParseStyle(yaml string) (Style, error) {
	block, err := setting.ParseValue("", "style", yaml)
	if err == nil {
		err = brief.CheckStyle(block)
	}
	if err != nil {
		return Style{}, err
	}
	return Style{block}, nil
}

// Package setting forwards to internal/setting, for the packages that still import it from here.
package setting

import "github.com/spinglass/spinglass/internal/setting"

// The types of internal/setting.
type (
	Node     = setting.Node
	Kind     = setting.Kind
	Override = setting.Override
)

// The constants of internal/setting.
const (
	Empty    = setting.Empty
	Scalar   = setting.Scalar
	List     = setting.List
	Block    = setting.Block
	MaxBytes = setting.MaxBytes
)

// The functions of internal/setting.
var (
	Parse         = setting.Parse
	ParseOverride = setting.ParseOverride
	Layer         = setting.Layer
)

// Read is [setting.Read].
func Read[T any](n *Node, to *T, parse func(text string) (T, error)) error {
	return setting.Read(n, to, parse)
}

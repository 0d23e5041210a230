package setting

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/spinglass/spinglass/internal/fault"
)

// Limits on a config, far above real use.
const (
	MaxBytes = 4 << 20
	maxDepth = 32
	maxNodes = 500_000 // with every alias written out
)

// Parse reads one YAML document. Errors call it by the name source.
func Parse(source, text string) (*Node, error) {
	return parse(text, "", func(line int) string { return fmt.Sprintf("%s:%d", source, line) })
}

var (
	// Word processors and web pages put these where a config has plain spaces.
	oddSpaces  = strings.NewReplacer("\r\n", "\n", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u200b", "", "\ufeff", "")
	blankLines = regexp.MustCompile(`(?m)^[ \t]+(#|$)`)    // YAML refuses a tab even there
	codeFences = regexp.MustCompile("(?m)^```\\w*[ \t]*$") // around a config copied from a page of Markdown
	// A file pattern that starts with *, or has ? or [ inside a list in brackets.
	barePattern = regexp.MustCompile(`^[^#'"]*((^|[\[ ,])\*\w*[./]|\[[^\]]*[\w/.][?\[])`)
	yamlError   = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
)

func parse(text, path string, place func(line int) string) (*Node, error) {
	if len(text) > MaxBytes {
		return nil, fault.Inputf("%s: the config is larger than %d MiB: use {from, to, step} for long lists", place(1), MaxBytes>>20)
	}
	text = codeFences.ReplaceAllString(blankLines.ReplaceAllString(oddSpaces.Replace(text), "$1"), "")
	root := &Node{place: place(1), path: path}
	c := converter{place: place}
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return root, nil
		} else if err != nil {
			return nil, syntaxError(err, text, place)
		}
		n, err := c.convert(document.Content[0], path, 0)
		switch {
		case err != nil:
			return nil, err
		case n.Kind == Empty:
		case root.Kind != Empty:
			return nil, fault.Inputf("%s: a second document starts here: remove the --- line, or give each sweep its own file", place(document.Line))
		default:
			root = n
		}
	}
}

func syntaxError(err error, text string, place func(int) string) error {
	line, cause := 1, err.Error()
	if match := yamlError.FindStringSubmatch(cause); match != nil {
		cause = cause[len(match[0]):]
		_, _ = fmt.Sscan(match[1], &line) // the library leaves out line 1
	}
	for i, content := range strings.Split(text, "\n") {
		if indent := content[:len(content)-len(strings.TrimLeft(content, " \t"))]; strings.Contains(indent, "\t") && i+1 >= line && i <= line {
			return fault.Inputf("%s: a tab indents this line, which YAML forbids: indent with spaces", place(i+1))
		}
	}
	for i, content := range strings.Split(text, "\n") {
		if i+1 >= line && barePattern.MatchString(content) {
			return fault.Inputf("%s: YAML gives *, ? and [ a meaning of their own (%s): put file patterns in quotes, as in ['*.txt']", place(i+1), cause)
		}
	}
	return fault.Inputf("%s: this is not valid YAML (%s): check the brackets, quotes and indentation from here on, and that the file is whole", place(line), cause)
}

type converter struct {
	place func(line int) string
	nodes int
}

func (c *converter) convert(y *yaml.Node, path string, depth int) (*Node, error) {
	n := &Node{place: c.place(y.Line), path: path}
	if depth > maxDepth {
		return nil, fault.Inputf("%s: values nest more than %d deep, or an alias contains itself: flatten them", n.place, maxDepth)
	}
	if c.nodes++; c.nodes > maxNodes {
		return nil, fault.Inputf("%s: the config has more than %d values once its aliases are written out: use fewer", n.place, maxNodes)
	}
	switch y.Kind {
	case yaml.AliasNode:
		return c.convert(y.Alias, path, depth+1)
	case yaml.MappingNode:
		n.Kind = Block
		return n, c.fill(n, y, depth)
	case yaml.SequenceNode:
		n.Kind = List
		for _, item := range y.Content {
			child, err := c.convert(item, path, depth+1)
			if err != nil {
				return nil, err
			}
			n.Children = append(n.Children, child)
		}
	default:
		if y.ShortTag() != "!!null" {
			n.Kind, n.Text = Scalar, unquoted(y)
		}
	}
	return n, nil
}

// fill gives a block its keys, and then those that a merge key (<<) brings.
func (c *converter) fill(n *Node, y *yaml.Node, depth int) error {
	var merged []*Node
	seen := map[string]*Node{}
	for i := 0; i < len(y.Content); i += 2 {
		name := y.Content[i]
		at := &Node{place: c.place(name.Line), path: n.path}
		if name.Kind != yaml.ScalarNode {
			return at.Errorf("a list or a block stands where a key should: check the brackets")
		}
		key := keyOf(unquoted(name))
		path := strings.TrimPrefix(n.path+"."+key, ".")
		if key == "<<" {
			path = n.path
		}
		child, err := c.convert(y.Content[i+1], path, depth+1)
		if err != nil {
			return err
		}
		if key == "<<" {
			merged = append(merged, child.Items()...)
			continue
		}
		if first := seen[key]; first != nil {
			return at.Errorf("the key %q is given twice (first at %s): keep one", key, first.place)
		}
		child.Key, child.place, seen[key] = key, at.place, child
		n.Children = append(n.Children, child)
	}
	for _, block := range merged {
		if block.Kind != Block {
			return block.Errorf("<< merges blocks of keys: give it an alias of one")
		}
		for _, child := range block.Children {
			if seen[child.Key] == nil {
				n.Children, seen[child.Key] = append(n.Children, child), child
			}
		}
	}
	return nil
}

// unquoted removes typographic quotes, which YAML takes for part of the text.
func unquoted(y *yaml.Node) string {
	for _, quotes := range [][2]string{{"“", "”"}, {"‘", "’"}, {"„", "“"}} {
		if rest, ok := strings.CutPrefix(y.Value, quotes[0]); ok && y.Style == 0 {
			if inner, ok := strings.CutSuffix(rest, quotes[1]); ok {
				return inner
			}
		}
	}
	return y.Value
}

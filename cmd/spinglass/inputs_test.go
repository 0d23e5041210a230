package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/internal/testkit"
)

// TestEverySampleInputGivesItsOptimum solves a file of each kind, with the flags that its index lists.
func TestEverySampleInputGivesItsOptimum(t *testing.T) {
	t.Chdir(filepath.Join(testkit.Root(t), "couplings", "instance", "testdata", "inputs"))
	index, err := os.ReadFile("index.tsv")
	testkit.Must(t, err)
	for _, row := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		var out, messages strings.Builder
		root := newRootCommand()
		root.SetArgs(append([]string{"solve", cells[0], "--json"}, strings.Fields(cells[1])...))
		root.SetOut(&out)
		root.SetErr(&messages)
		testkit.Must(t, root.ExecuteContext(t.Context()))
		var got struct {
			Objective json.Number
			Optimal   bool
		}
		testkit.Must(t, json.Unmarshal([]byte(out.String()), &got))
		if string(got.Objective) != cells[2] || !got.Optimal || strings.Contains(messages.String(), "declares no convention") {
			t.Errorf("%s: got %+v, want %s\n%s", cells[0], got, cells[2], messages.String())
		}
	}
}

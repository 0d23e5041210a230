package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spinglass/spinglass/couplings/instance"
	"github.com/spinglass/spinglass/internal/testkit"
)

// TestFormatsPageIsTrue replays the console sessions of docs/formats.md.
func TestFormatsPageIsTrue(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(testkit.Root(t), "docs", "formats.md"))
	testkit.Must(t, err)
	page := strings.ReplaceAll(string(data), "\r\n", "\n")
	t.Chdir(t.TempDir())
	var commands string
	for _, step := range regexp.MustCompile("(?m)^\\$ (.*)\n((?:[^$`].*\n)*)").FindAllStringSubmatch(page, -1) {
		command, want := step[1], step[2]
		if got := replay(t, command, want); got != want {
			t.Errorf("$ %s\n%s\nbut the page says\n%s", command, got, want)
		}
		commands += command + " \n"
	}
	for _, c := range instance.Conventions() {
		if !strings.Contains(commands, fmt.Sprintf("--as %s ", c)) {
			t.Errorf("no example of the convention %s", c)
		}
	}
	for _, f := range instance.InputFormats() {
		if !strings.Contains(page, fmt.Sprintf("\n| `%s` |", f)) {
			t.Errorf("no row on the format %s", f)
		}
	}
}

// replay returns what a command prints. To cat a file that is not there creates it as shown.
func replay(t *testing.T, command, shown string) string {
	command, prefix, filtered := strings.Cut(command, " | grep ^")
	args := strings.Fields(command)
	if args[0] == "cat" {
		if text, err := os.ReadFile(args[1]); err == nil {
			return string(text)
		}
		testkit.Must(t, os.WriteFile(args[1], []byte(shown), 0o600))
		return shown
	}
	var out strings.Builder
	root := newRootCommand()
	root.SetArgs(args[1:])
	root.SetOut(&out)
	root.SetErr(&out)
	if err := root.ExecuteContext(t.Context()); err != nil {
		fmt.Fprintln(&out, "spinglass:", err)
	}
	return strings.Join(slices.DeleteFunc(slices.Collect(strings.Lines(out.String())), func(line string) bool {
		return filtered && !strings.HasPrefix(line, prefix) && !strings.HasPrefix(line, "spinglass:")
	}), "")
}

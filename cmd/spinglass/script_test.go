package main

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
)

// wide is a terminal on which no line is broken, whatever the paths in it.
const wide = "1000"

func TestMain(m *testing.M) {
	testscript.Main(withoutSettings{m}, map[string]func(){"spinglass": main})
}

// withoutSettings keeps those of the user from the programs that tests start. Scripts have an environment of their own.
type withoutSettings struct{ *testing.M }

func (m withoutSettings) Run() int {
	for _, assignment := range os.Environ() {
		if variable, _, _ := strings.Cut(assignment, "="); strings.HasPrefix(variable, "SPINGLASS_") {
			cobra.CheckErr(os.Unsetenv(variable))
		}
	}
	cobra.CheckErr(os.Setenv("SPINGLASS_CONFIG", os.DevNull))
	cobra.CheckErr(os.Setenv("COLUMNS", wide))
	return m.M.Run()
}

// TestScripts runs the command as a user would, in the scripts of testdata/script.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("COLUMNS", wide)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits STATUS PROGRAM ARG...".
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM ARG...")
	}
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

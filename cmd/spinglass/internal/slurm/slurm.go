// Package slurm submits a sweep as a job array, with a job that follows it.
//
// It relies on these statements of Slurm's manual pages:
//   - Array indices run from 0 to MaxArraySize − 1, and max_array_tasks may limit their number (slurm.conf).
//   - A job gets SIGTERM at its time limit, and SIGKILL KillWait seconds later (slurm.conf).
//     A shell would not pass signals on (scancel), so the script gives way to the program by exec.
//   - A requeued job runs its script from the beginning (sbatch), which resumes the shard.
//     Its log is opened for appending, or the first attempt's would be lost.
//   - afterany waits for jobs to end in any way, whereas after one failure afterok would wait for ever (sbatch).
//   - In a log's path, % starts a symbol, %% is a percent sign, and a backslash turns symbols off (sbatch).
//   - Flags override environment variables, which override a script's #SBATCH lines (sbatch).
package slurm

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/internal/fault"
)

// Sweep is a prepared output folder, and how to run it.
type Sweep struct {
	Program  string   // the absolute path of spinglass
	Dir      string   // absolute
	Jobs     int      // the number of shards
	AtOnce   int      // how many may run together; zero for all
	RunFlags []string // for spinglass run
	Flags    []string // for sbatch
}

// Job is one call of sbatch.
type Job struct {
	Args   []string
	Script string
}

// Check refuses a folder, or flags for sbatch, that would upset the array.
func (s Sweep) Check() error {
	if strings.Contains(filepath.ToSlash(s.Dir), `\`) {
		return fault.Inputf("Slurm cannot write logs under %s, which has a backslash: use another --out", s.Dir)
	}
	for _, own := range [][3]string{
		{"--array", "-a", "use --jobs and --at-once"},
		{"--wait", "-W", "put --wait before the --"},
		{"--test-only", "", "use --dry-run"},
		{"--wrap", "", "leave it out"},
	} {
		if _, found := option(s.Flags, own[0], own[1]); found {
			return fault.Inputf("sbatch's %s cannot be passed through: %s", own[0], own[2])
		}
	}
	if len(s.Flags) > 0 && !strings.HasPrefix(s.Flags[0], "-") {
		return fault.Inputf("%q is not a flag of sbatch: after --, give flags such as --time=2:00:00", s.Flags[0])
	}
	return nil
}

// Array returns the job that runs the shards.
func (s Sweep) Array() Job {
	indices := fmt.Sprintf("--array=0-%d", s.Jobs-1)
	if s.AtOnce > 0 {
		indices += "%" + strconv.Itoa(s.AtOnce)
	}
	shard := fmt.Sprintf(` --shard "$SLURM_ARRAY_TASK_ID/%d"`, s.Jobs)
	return s.job("shard-%A_%a", quoteAll(slices.Concat([]string{s.Program, "run", s.Dir}, s.RunFlags))+shard, indices)
}

// Plot returns the job that writes the tables and figures once the job with the given ID, if any, has ended.
func (s Sweep) Plot(after string) Job {
	args := []string{"--cpus-per-task=1"}
	if after != "" {
		args = append(args, "--dependency=afterany:"+after)
	}
	return s.job("plot-%j", quoteAll([]string{s.Program, "plot", s.Dir}), args...)
}

// Logs returns the folder of the jobs' output, which Slurm does not create.
func (s Sweep) Logs() string { return filepath.Join(s.Dir, "logs") }

// PlotLog returns the output of the plotting job with the given ID.
func (s Sweep) PlotLog(id string) string { return filepath.Join(s.Logs(), "plot-"+id+".out") }

// job puts defaults before the user's flags, which override them, and what must hold after those.
// No text of the user's goes into a #SBATCH line, which has no dependable quoting.
func (s Sweep) job(log, command string, args ...string) Job {
	script := "#!/bin/sh\n"
	for _, directive := range []string{
		"--job-name=spinglass-" + unsafeInName.ReplaceAllString(filepath.Base(s.Dir), "_"),
		"--nodes=1", "--requeue", "--open-mode=append",
	} {
		script += "#SBATCH " + directive + "\n"
	}
	output := "--output=" + filepath.Join(strings.ReplaceAll(s.Logs(), "%", "%%"), log+".out")
	return Job{Args: slices.Concat([]string{output}, s.Flags, []string{"--parsable"}, args), Script: script + "exec " + command + "\n"}
}

// String returns a shell command that submits the job.
func (j Job) String() string {
	end := "SCRIPT"
	for strings.Contains(j.Script, "\n"+end) {
		end += "_"
	}
	return fmt.Sprintf("sbatch %s <<'%s'\n%s%[2]s\n", quoteAll(j.Args), end, j.Script)
}

var (
	unsafeInName  = regexp.MustCompile(`[^\w.-]+`)
	unsafeInShell = regexp.MustCompile(`^$|[^\w./=:%,+@-]`)
	jobID         = regexp.MustCompile(`^(\d+)(;.*)?$`)
	arrayLimit    = regexp.MustCompile(`(?m)(^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)
)

// Quote writes a word so that a shell takes it as it is.
func Quote(word string) string {
	if !unsafeInShell.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

func quoteAll(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Quote(word)
	}
	return strings.Join(quoted, " ")
}

// CheckCluster refuses a machine without Slurm, and an array that its cluster would not take.
func (s Sweep) CheckCluster(ctx context.Context) error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return fault.Inputf("sbatch is not installed here: submit from a login node of the cluster, or see the scripts with --dry-run")
	}
	settings, _ := exec.CommandContext(ctx, "scontrol", "show", "config").Output() // without it, sbatch has the last word
	for _, match := range arrayLimit.FindAllSubmatch(settings, -1) {
		if limit, _ := strconv.Atoi(string(match[2])); s.Jobs > limit {
			return fault.Inputf("this cluster takes arrays of at most %d jobs (%s): give fewer --jobs, with more --cpus-per-task each",
				limit, bytes.Trim(match[1], " ="))
		}
	}
	return nil
}

// Submit submits a job, and passes its ID to submitted. With wait it returns only
// when the job has ended, however it ended; if ctx ends first, the job goes on.
func (j Job) Submit(ctx context.Context, wait bool, stderr io.Writer, submitted func(id string)) error {
	cmd := exec.CommandContext(ctx, "sbatch", j.Args...)
	if wait {
		cmd.Args = append(cmd.Args, "--wait")
	}
	cmd.Stdin, cmd.Stderr = strings.NewReader(j.Script), stderr
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "SBATCH_ARRAY_INX=") || strings.HasPrefix(setting, "SBATCH_WAIT=")
	})
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return err
	}
	accepted := false
	for lines := bufio.NewScanner(stdout); lines.Scan(); { // a site may print more than the ID
		if match := jobID.FindStringSubmatch(strings.TrimSpace(lines.Text())); match != nil && !accepted {
			accepted = true
			submitted(match[1])
		}
	}
	if err := cmd.Wait(); !accepted && ctx.Err() == nil {
		return fmt.Errorf("sbatch did not accept the job (%w): see its message above", cmp.Or(err, errors.New("it printed no ID")))
	}
	return ctx.Err()
}

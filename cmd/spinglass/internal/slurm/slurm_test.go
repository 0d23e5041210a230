package slurm

import (
	"os/exec"
	"strings"
	"testing"
)

func TestAllocations(t *testing.T) {
	for text, want := range map[string]Allocation{
		"":                                    {},
		"-c4 --mem=16G":                       {4, 16 << 30},
		"--mem 500 -c 2 --cpus-per-task=3":    {3, 500 << 20},
		"--mem-per-cpu=2gb --cpus-per-task 8": {8, 16 << 30},
		"--mem=0 --mem-bind=local --comment":  {},
	} {
		if got := Requested(strings.Fields(text)); got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
	environment := map[string]string{"SLURM_CPUS_ON_NODE": "6", "SLURM_MEM_PER_CPU": "1024"}
	if got := Allocated(func(name string) string { return environment[name] }); got != (Allocation{6, 6 << 30}) {
		t.Errorf("got %v", got)
	}
}

func TestPathsStayTextInTheScript(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no shell")
	}
	const dir = "/a b/it's $(echo x) `echo y` \"%j\" *\n#SBATCH --hold\nSCRIPT\n;"
	script := Sweep{Program: "printf", Dir: dir, Jobs: 3}.Array().Script
	// printf takes "run" for its format, so it is given one that shows every argument.
	out, err := exec.CommandContext(t.Context(), "sh", "-c", "SLURM_ARRAY_TASK_ID=2\n"+strings.Replace(script, "printf run", "printf '<%s>'", 1)).Output()
	if want := "<" + dir + "><--shard><2/3>"; err != nil || string(out) != want {
		t.Errorf("got %q, %v", out, err)
	}
}

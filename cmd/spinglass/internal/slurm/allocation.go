package slurm

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/spinglass/spinglass/internal/machine"
)

// Allocation is what a job may use on its node. Zero stands for what Slurm does not say.
type Allocation struct {
	CPUs   int
	Memory int64 // in bytes
}

// Allocated reads the allocation of the job that this process runs in. Where
// Slurm does not confine jobs, nothing else tells of it.
func Allocated(getenv func(string) string) Allocation {
	onNode := getenv("SLURM_CPUS_ON_NODE")
	return allocation(cmp.Or(getenv("SLURM_CPUS_PER_TASK"), onNode), getenv("SLURM_MEM_PER_NODE"), getenv("SLURM_MEM_PER_CPU"))
}

// Requested reads the allocation that flags of sbatch ask for.
func Requested(flags []string) Allocation {
	cpus, _ := option(flags, "--cpus-per-task", "-c")
	perNode, _ := option(flags, "--mem", "")
	perCPU, _ := option(flags, "--mem-per-cpu", "")
	return allocation(cpus, perNode, perCPU)
}

func allocation(cpus, perNode, perCPU string) Allocation {
	count, _ := strconv.Atoi(cpus)
	return Allocation{CPUs: max(count, 0), Memory: cmp.Or(memory(perNode), memory(perCPU)*int64(max(count, 1)))}
}

// memory reads an amount as Slurm does: in MiB, unless it ends in K, M, G or T. Zero means all of the node's.
func memory(text string) int64 {
	text = strings.TrimSuffix(strings.ToUpper(text), "B")
	if strings.Trim(text, "0123456789") == "" {
		text += "M"
	}
	bytes, _ := machine.ParseBytes(text)
	return bytes
}

// option returns the last value that flags give an option, in any of the ways to write one.
func option(flags []string, long, short string) (value string, found bool) {
	for i, flag := range flags {
		switch {
		case flag == long || short != "" && flag == short:
			if value, found = "", true; i+1 < len(flags) {
				value = flags[i+1]
			}
		case strings.HasPrefix(flag, long+"="):
			value, found = flag[len(long)+1:], true
		case short != "" && strings.HasPrefix(flag, short):
			value, found = flag[len(short):], true
		}
	}
	return value, found
}

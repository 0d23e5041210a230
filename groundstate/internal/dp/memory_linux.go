package dp

import (
	"fmt"

	"golang.org/x/sys/unix"

	"github.com/spinglass/spinglass/internal/machine"
)

// allocate takes memory straight from the system, in huge pages: faults on small
// ones would cost more than the solve, and the heap would be slow to give it back.
func allocate(bytes int64) (memory []byte, release func(), err error) {
	mapped, err := unix.Mmap(-1, 0, int(bytes+2*pageBytes), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	if err != nil {
		return nil, nil, fmt.Errorf("the system refused %s for the dynamic program: %w", machine.FormatBytes(float64(bytes)), err)
	}
	_ = unix.Madvise(mapped, unix.MADV_HUGEPAGE) // only advice
	return align(mapped, pageBytes)[:bytes], func() { _ = unix.Munmap(mapped) }, nil
}

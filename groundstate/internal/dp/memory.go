package dp

import "unsafe"

// pageBytes is the size of a huge page.
const pageBytes = 2 << 20

// mostReused is the most memory that is kept for the next solve.
const mostReused = 8 * pageBytes

// aligned returns so many bytes from the heap, starting on a cache line.
func aligned(bytes int64) []byte { return align(make([]byte, bytes+blockBytes), blockBytes)[:bytes] }

func align(memory []byte, to uintptr) []byte {
	return memory[-uintptr(unsafe.Pointer(unsafe.SliceData(memory)))&(to-1):]
}

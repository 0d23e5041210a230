package machine

import "unsafe"

// largeBytes is the size from which a slice spans enough huge pages to gain by them.
const largeBytes = 8 << 20

// Large is make([]T, n) for a slice that will be filled. It asks for huge pages if
// the slice is long, since faults on small ones can cost more than the filling.
func Large[T any](n int) []T {
	slice := make([]T, n)
	var element T
	if size := n * int(unsafe.Sizeof(element)); size >= largeBytes {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&slice[0])), size))
	}
	return slice
}

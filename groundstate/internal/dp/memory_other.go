//go:build !linux

package dp

func allocate(bytes int64) (memory []byte, release func(), err error) {
	return aligned(bytes), func() {}, nil
}

//go:build !amd64 || purego

package tempering

var fastest = goKernels

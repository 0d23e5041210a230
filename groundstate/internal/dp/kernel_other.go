//go:build !amd64 || purego

package dp

type kernel = portable

// Package compiled holds the kernels of package formula as assembly and as Go,
// and a hand-written transposition.
package compiled

//go:generate go run ../gen

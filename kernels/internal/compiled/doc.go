// Package compiled holds the kernels of package formula as assembly and as Go,
// and two hand-written routines that only move data.
package compiled

//go:generate go run ../gen

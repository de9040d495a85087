//go:build mpi && mpich && !mpicc

package mpi

// #cgo pkg-config: mpich
import "C"

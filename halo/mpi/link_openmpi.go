//go:build mpi && !mpich && !mpicc

package mpi

// #cgo pkg-config: ompi-c
import "C"

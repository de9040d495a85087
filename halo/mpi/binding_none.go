//go:build !mpi || !cgo

package mpi

import (
	"errors"
	"time"
)

// Library is "Open MPI", "MPICH" (or a derivative) or "MPI", and empty in a build without.
const Library = ""

var errAbsent = errors.New("this build has no MPI: build with -tags mpi")

type request struct{}

func initialize() (rank, size int, err error) { return 0, 0, errAbsent }

// Without a World, nothing reaches the rest.

func finalize()                                    {}
func abortJob(int)                                 {}
func sleep(time.Duration)                          {}
func allocate(int) (mpiMemory, error)              { return nil, errAbsent }
func (mpiMemory) free()                            {}
func probe(int) (bool, int, int, error)            { return false, 0, 0, errAbsent }
func (*request) send(mpiMemory, int, int) error    { return errAbsent }
func (*request) receive(mpiMemory, int, int) error { return errAbsent }
func (*request) sendHeartbeat(int, int) error      { return errAbsent }
func (*request) barrier() error                    { return errAbsent }
func (*request) test(int, bool) (bool, int, error) { return false, 0, errAbsent }
func receiveNow(mpiMemory, int, int) error         { return errAbsent }

// Package mpi is a halo.Transport over MPI, through a thin cgo binding.
//
// # Building
//
//	go build -tags mpi                  Open MPI, found by pkg-config as ompi-c
//	go build -tags mpi,mpich            MPICH, found by pkg-config as mpich
//	CC=mpicc go build -tags mpi,mpicc   any MPI, through its compiler wrapper
//
// With mpi,mpicc the package adds no flags, so CGO_CFLAGS and CGO_LDFLAGS can
// name the library instead. Go's build cache tells these builds apart, but not
// two MPIs behind one wrapper name: give CC as a full path, or add -a after a
// change of module. Without the mpi tag, or without cgo, [Library] is empty and
// [Init] fails.
//
// # Method
//
// MPI never sees the caller's memory. On an RDMA network it registers a buffer
// with the card, remembers that by address, and learns of the buffer's end only
// through hooks in the C library. Go maps and releases memory without that
// library, so the card would go on using pages that are gone. Messages are
// therefore copied, piece by piece, through a few buffers from MPI_Alloc_mem.
//
// All messages are non-blocking.
// MPI moves data only inside its calls, so a background goroutine polls while
// large messages are under way. A mutex keeps the calls apart, which needs
// MPI_THREAD_SERIALIZED. A Wait spins at first, and then sleeps between polls.
//
// That goroutine also sends heartbeats: empty synchronous messages, which end only
// when the peer's own goroutine has taken them. Rank 0 watches every rank, and
// the others watch rank 0 and those they exchange messages with. A rank counts
// the intervals in which it ran, and not the time, so a whole job may be suspended.
//
// The launcher normally ends the job when a rank dies. If it does not, the missed
// heartbeats do.
package mpi

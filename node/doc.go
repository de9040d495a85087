// Package node is a worker: it owns one slab of the lattice, and runs on it the steps
// that proto/worker.proto lists. It knows nothing of flags or output. One worker
// in-process runs the same code as many ranks over gRPC or MPI.
package node

// Package grpcmesh is a halo.Transport over gRPC streams that go straight from
// worker to worker.
//
// A rank dials another when it first sends to it, so each direction has its own
// stream, and ranks that never talk cost nothing. Messages leave from the
// sender's own buffer. They are read as they arrive, into the posted buffer if
// there is one, and wait in pooled buffers if not.
//
// Background goroutines move the messages. For that to overlap a computation,
// GOMAXPROCS must exceed the number of goroutines that compute.
//
// Every stream carries heartbeats. The first stream that breaks or falls silent
// fails the whole mesh, but leaves the other streams open, so that no third rank
// reports this one as lost.
package grpcmesh

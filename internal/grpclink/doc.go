// Package grpclink carries messages of any size between two processes over one gRPC
// stream, and notices when the other end is gone.
//
// A message's body is cut into frames that point into the sender's memory. It is
// copied once into gRPC's write buffer, and once from its pooled read buffers to
// wherever the receiver wants it, so a large message needs no large allocation.
//
// Both ends send a heartbeat at every tick of a [liveness.Pace], whatever else they do.
// Silence is counted in ticks that the listener lived through, not in time, so
// a job that is suspended as a whole loses one tick however long it rests.
package grpclink

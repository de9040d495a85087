// Package launch connects a coordinator with workers in other processes: its own
// children ([Local]), processes that join from other hosts ([Listen]), or the ranks
// of an MPI job ([Launched]). Each way gives a [workers.Pool].
//
// # In main
//
// A process finds its role in this order:
//
//  1. If [IsChild], it calls [ServeChild] and exits.
//  2. If its command is "worker", it calls [Join] and exits, whatever launched it.
//  3. It calls [Launched]. With a [Job], ranks above 0 call [Job.Serve], rank 0
//     runs the command on [Job.Pool], and all exit with [Job.Finish].
//
// Workers ignore SIGHUP, SIGINT, SIGTERM and SIGUSR1, so that a coordinator which gets
// them too can still write a checkpoint. Every process that runs a handler beside
// a transport raises GOMAXPROCS by one, to move messages during a computation.
// So thread counts must not be taken from GOMAXPROCS after that.
//
// # Over gRPC
//
// Each worker keeps one stream to the coordinator, and dials the other workers as
// it needs them. Planes travel beside their encoded requests and replies, from
// the sender's own memory into a buffer that the next plane reuses.
//
// Children talk through socket pairs that they inherit or are handed, so there is
// no address to guard and no file to clean up. Joining workers use TLS 1.3 in both
// directions, with a key that is made for the run and kept only in the join file.
// They listen on the address from which they reach the coordinator.
//
// # Finding the worker that failed
//
// A worker that loses a peer reports that and keeps running. The coordinator then
// probes that peer. No answer means that the peer is dead or hung, and its own stream
// tells which. An answer means that the network between the two has failed. So the
// error never blames the neighbour that noticed the loss.
//
// Heartbeats come from goroutines of their own: they show that a process runs and
// can be reached, not that its handler makes progress.
package launch

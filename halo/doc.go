// Package halo cuts a ring of planes into slabs, fills their ghost planes, and adds
// up sums in an order that does not depend on the cut. It knows no physics. Everything
// is built on Transport's point-to-point messages, so each algorithm is written once
// for one worker in-process, for gRPC and for MPI.
//
// A collective call must be made by every rank of a Group, in the same order.
package halo

package halo

// Transport carries messages between the ranks 0 … Size()−1, from any rank to any other.
//
// Send and Receive never block. Between two ranks, the n-th Send matches the n-th
// Receive, and their lengths are equal and not zero. A rank does not send to
// itself. One goroutine makes all calls, and waits for everything it started.
type Transport interface {
	Rank() int
	Size() int
	// Send starts sending data, which must not change until Wait returns.
	Send(to int, data []byte) Pending
	// Receive starts filling data, which must not be used until Wait returns.
	Receive(from int, data []byte) Pending
}

// Pending is a message under way.
type Pending interface {
	// Wait blocks until the buffer is the caller's again. It fails, in bounded
	// time, if the peer is lost or the run is called off.
	Wait() error
}

package mpi

import (
	"errors"
	"runtime"
	"sync"
	"time"

	"github.com/sphaleron-lattice/sphaleron/halo"
)

const (
	haloTag = iota
	controlTag
	heartbeatTag
	failureTag
)

var errEnded = errors.New("MPI has been shut down")

// World is this process's place in MPI_COMM_WORLD, and its halo.Transport.
type World struct {
	rank, size int
	wake       chan struct{}
	quit       chan struct{}
	finalized  chan struct{}

	// mutex guards what follows, and all calls of MPI.
	mutex   sync.Mutex
	streams []*stream
	staging staging
	// large counts the large messages started since the background last looked.
	large   int
	polling bool
	peers   []peer
	timeout time.Duration
	// closing stops new heartbeats. Close then fails if closingTicks reaches the limit on missed ones.
	closing      bool
	closingTicks int
	failure      error
}

// Init starts MPI, once in a process's life. A silent rank is noticed within
// timeout. Collective.
func Init(timeout time.Duration) (*World, error) {
	w := &World{timeout: timeout, wake: make(chan struct{}, 1), quit: make(chan struct{}), finalized: make(chan struct{})}
	started := make(chan error)
	go func() {
		// The thread that starts MPI must be the one that ends it. Locking the
		// caller's instead would slow its every hand-over to another goroutine.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		var err error
		w.rank, w.size, err = initialize()
		started <- err
		if err == nil {
			<-w.quit
			finalize()
			close(w.finalized)
		}
	}()
	if err := <-started; err != nil {
		return nil, err
	}
	w.peers = make([]peer, w.size)
	for rank := range w.peers {
		w.peers[rank].monitored = rank != w.rank && (rank == 0 || w.rank == 0)
	}
	go w.background()
	return w, nil
}

// Rank implements halo.Transport.
func (w *World) Rank() int { return w.rank }

// Size implements halo.Transport.
func (w *World) Size() int { return w.size }

// Send implements halo.Transport, for less than 2 GiB.
func (w *World) Send(to int, data []byte) halo.Pending {
	return w.start(route{peer: to, tag: haloTag}, data)
}

// Receive implements halo.Transport, for less than 2 GiB.
func (w *World) Receive(from int, data []byte) halo.Pending {
	return w.start(route{peer: from, tag: haloTag, receiving: true}, data)
}

// Control is a second transport, whose messages never match the World's own.
// It is for waits that may be long, and sleeps more deeply in them. Not collective.
func (w *World) Control() halo.Transport { return control{w} }

type control struct{ *World }

func (c control) Send(to int, data []byte) halo.Pending {
	return c.start(route{peer: to, tag: controlTag}, data)
}

func (c control) Receive(from int, data []byte) halo.Pending {
	return c.start(route{peer: from, tag: controlTag, receiving: true}, data)
}

// SetTimeout changes the time within which a silent rank is noticed. Not
// collective, but all ranks must follow soon, while they wait for a message.
func (w *World) SetTimeout(timeout time.Duration) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.timeout = timeout
	w.wakeBackground()
}

// Close shuts MPI down, after every rank has called it. Collective. If it fails,
// as it does after any failure, only Abort can end the job.
func (w *World) Close() error {
	// A heartbeat ends when it is received, so after the barrier none is left in flight.
	if err := w.awaitHeartbeats(); err != nil {
		return err
	}
	if err := w.awaitBarrier(); err != nil {
		return err
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.failure = errEnded
	w.staging.free()
	close(w.quit)
	<-w.finalized
	return nil
}

func (w *World) awaitBarrier() error {
	barrier := new(request)
	w.mutex.Lock()
	w.fail(barrier.barrier())
	w.mutex.Unlock()
	return w.await(spinTime, controlSleep, func() bool {
		if w.failure != nil {
			return false
		}
		done, _, err := barrier.test(pollsPerTurn, false)
		w.fail(err)
		return done && err == nil
	})
}

// Abort ends all ranks, this one too, with an exit code. Not collective.
func (w *World) Abort(code int) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.failure != errEnded {
		abortJob(code)
	}
}

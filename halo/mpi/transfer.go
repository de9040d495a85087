package mpi

import (
	"fmt"
	"math"
	"time"
)

const (
	// eagerSize is the most that every MPI sends without the receiver's help.
	eagerSize = 1 << 10
	// pollsPerTurn makes a turn last some microseconds, to spread the cost of calling C.
	pollsPerTurn = 64
	// After yieldTime, a Wait offers its core between polls: the peer may need it.
	yieldTime = 50 * time.Microsecond
	// A Wait spins for spinTime, and for spinPerByte more, since sleeping would
	// slow a message that is on the move.
	spinTime    = 20 * time.Millisecond
	spinPerByte = 10 * time.Nanosecond
	// After that it sleeps for a small share of the time waited, up to a limit.
	sleepDivisor = 200
	haloSleep    = 250 * time.Microsecond
	controlSleep = 2 * time.Millisecond
)

// transfer is a message under way, and a halo.Pending.
type transfer struct {
	world *World
	route
	// data is the caller's, of which the first posted bytes have been handed to MPI as pieces.
	data   []byte
	posted int
	done   bool
}

func (w *World) start(r route, data []byte) *transfer {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if r.peer < 0 || r.peer >= w.size || r.peer == w.rank || len(data) == 0 || len(data) > math.MaxInt32 {
		w.fail(fmt.Errorf("cannot pass %d bytes between ranks %d and %d of %d", len(data), w.rank, r.peer, w.size))
	}
	if w.failure != nil {
		return &transfer{world: w}
	}
	w.peers[r.peer].monitored = true
	return w.enqueue(r, data)
}

// enqueue needs the mutex.
func (w *World) enqueue(r route, data []byte) *transfer {
	t := &transfer{world: w, route: r, data: data}
	s := w.streamOf(r)
	s.waiting = append(s.waiting, t)
	w.post(s)
	if len(data) > eagerSize || len(s.waiting) > 0 {
		w.large++
		if !w.polling {
			w.polling = true
			w.wakeBackground()
		}
	}
	return t
}

func (t *transfer) Wait() error {
	longestSleep := haloSleep
	if t.tag == controlTag && len(t.data) <= eagerSize {
		longestSleep = controlSleep
	}
	return t.world.await(spinTime+time.Duration(len(t.data))*spinPerByte, longestSleep, func() bool {
		if !t.done {
			t.world.advanceFor(t.route)
		}
		return t.done
	})
}

// await calls done, with the mutex, until it holds or the world fails.
func (w *World) await(spin, longestSleep time.Duration, done func() bool) error {
	var start time.Time
	for waited := time.Duration(0); ; waited = time.Since(start) {
		w.mutex.Lock()
		if waited > spin && w.failure == nil {
			w.receiveHeartbeatsAndFailures()
		}
		finished, failure := done(), w.failure
		w.mutex.Unlock()
		switch {
		case finished:
			return nil
		case failure != nil:
			return failure
		case start.IsZero():
			start = time.Now()
		case waited > spin:
			sleep(min(waited/sleepDivisor, longestSleep))
		case waited > yieldTime:
			sleep(0)
		}
	}
}

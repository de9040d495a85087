package mpi

import (
	"fmt"
	"math"
	"runtime"
	"slices"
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
	napShare   = 200
	haloNap    = 250 * time.Microsecond
	controlNap = 2 * time.Millisecond
)

// transfer is a request under way, and a halo.Pending.
type transfer struct {
	world     *World
	request   request
	pinner    runtime.Pinner
	peer, tag int
	size      int
	receiving bool
	done      bool
}

func (w *World) start(peer, tag int, data []byte, receiving bool) *transfer {
	t := &transfer{world: w, peer: peer, tag: tag, size: len(data), receiving: receiving}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if peer < 0 || peer >= w.size || peer == w.rank || t.size == 0 || t.size > math.MaxInt32 {
		w.fail(fmt.Errorf("cannot pass %d bytes between ranks %d and %d of %d", t.size, w.rank, peer, w.size))
	}
	if w.failure == nil {
		w.peers[peer].watched = true
		w.launch(t, data)
	}
	return t
}

// launch needs the mutex.
func (w *World) launch(t *transfer, data []byte) {
	t.pinner.Pin(&data[0])
	if t.receiving {
		w.track(t, t.request.receive(data, t.peer, t.tag))
	} else {
		w.track(t, t.request.send(data, t.peer, t.tag))
	}
	if t.size > eagerSize {
		if w.large++; !w.polling {
			w.polling = true
			w.wakeBackground()
		}
	}
}

// track needs the mutex. After a failure a transfer stays listed, and its buffer
// pinned, for good: MPI may still use it.
func (w *World) track(t *transfer, startErr error) {
	w.underWay = append(w.underWay, t)
	w.blame(t.peer, startErr)
}

// poll needs the mutex.
func (t *transfer) poll(polls int) {
	w := t.world
	if t.done || w.failure != nil {
		return
	}
	done, size, err := t.request.test(polls, t.receiving)
	switch {
	case err != nil:
		w.blame(t.peer, err)
	case done && t.receiving && size != t.size:
		w.fail(fmt.Errorf("from worker %d: %d bytes arrived where %d were expected", t.peer, size, t.size))
	case done:
		t.done = true
		t.pinner.Unpin()
		i := slices.Index(w.underWay, t)
		w.underWay = slices.Delete(w.underWay, i, i+1)
	}
}

func (t *transfer) Wait() error {
	longestNap := haloNap
	if t.tag == controlTag && t.size <= eagerSize {
		longestNap = controlNap
	}
	return t.world.await(spinTime+time.Duration(t.size)*spinPerByte, longestNap, func() bool {
		t.poll(pollsPerTurn)
		return t.done
	})
}

// await calls done, with the mutex, until it holds or the world fails.
func (w *World) await(spin, longestNap time.Duration, done func() bool) error {
	var start time.Time
	for waited := time.Duration(0); ; waited = time.Since(start) {
		w.mutex.Lock()
		if waited > spin && w.failure == nil {
			w.takeSignals()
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
			rest(min(waited/napShare, longestNap))
		case waited > yieldTime:
			rest(0)
		}
	}
}

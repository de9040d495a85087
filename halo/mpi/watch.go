package mpi

import (
	"errors"
	"time"

	"github.com/sphaleron-lattice/sphaleron/internal/liveness"
)

const (
	// progressTick is the pace of polling while large messages are under way.
	progressTick = time.Millisecond
	// progressLinger keeps that up between messages, so that each need not wake the background.
	progressLinger = 20
)

// peer is the state of the watch on another rank.
type peer struct {
	watched bool
	// pulse is the one not yet taken, if any, and silent its age in ticks.
	pulse  *request
	silent int
}

func (w *World) wakeBackground() {
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// pace needs the mutex. Rank 0 is the least patient, so that it is the one to name a hung rank.
func (w *World) pace() liveness.Pace {
	if w.rank == 0 {
		return liveness.CoordinatorPace(w.timeout)
	}
	return liveness.PeerPace(w.timeout)
}

// background moves messages and keeps watch while the caller computes.
func (w *World) background() {
	timer := time.NewTimer(0)
	defer timer.Stop()
	for lastTick, idle := time.Now(), 0; ; {
		select {
		case <-timer.C:
		case <-w.wake:
		}
		w.mutex.Lock()
		if w.failure == errEnded {
			w.mutex.Unlock()
			return
		}
		pace := w.pace()
		if time.Since(lastTick) >= pace.Tick {
			lastTick = time.Now()
			w.tick(pace)
		}
		idle++
		if w.progress() {
			idle = 0
		}
		pause := pace.Tick - time.Since(lastTick)
		w.polling = idle < progressLinger
		if w.polling {
			pause = progressTick
		}
		w.mutex.Unlock()
		timer.Reset(pause)
	}
}

// progress needs the mutex. It polls the large messages, and tells whether there were any.
func (w *World) progress() bool {
	busy := w.large > 0
	w.large = 0
	for _, s := range w.streams {
		if s.needsPolling() && w.failure == nil {
			w.advance(s, pollsPerTurn/8)
			busy = true
		}
	}
	return busy
}

// tick needs the mutex. A failed rank still takes pulses, so that no other takes it for hung.
func (w *World) tick(pace liveness.Pace) {
	w.takeSignals()
	if w.leaving {
		w.leavingTicks++
		if w.leavingTicks == pace.Patience {
			w.fail(errors.New("a rank did not end with the others: " + pace.Silence().Error()))
		}
	}
	for rank := range w.peers {
		p := &w.peers[rank]
		if !p.watched || w.failure != nil {
			continue
		}
		if !w.pulseTaken(rank) {
			p.silent++
			if p.silent >= pace.Patience-1 {
				w.blame(rank, pace.Silence())
			}
		} else if !w.leaving {
			p.pulse, p.silent = new(request), 0
			w.blame(rank, p.pulse.pulse(rank, pulseTag))
		}
	}
}

// pulseTaken needs the mutex.
func (w *World) pulseTaken(rank int) bool {
	p := &w.peers[rank]
	if p.pulse != nil {
		done, _, err := p.pulse.test(2, false)
		w.blame(rank, err)
		if done {
			p.pulse = nil
		}
	}
	return p.pulse == nil
}

// awaitPulses stops sending pulses, and waits until the last ones are taken.
func (w *World) awaitPulses() error {
	return w.await(0, haloNap, func() bool {
		w.leaving = true
		for rank := range w.peers {
			if w.failure != nil || !w.pulseTaken(rank) {
				return false
			}
		}
		return true
	})
}

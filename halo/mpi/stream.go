package mpi

import (
	"fmt"
	"slices"
)

// A route is one direction of one tag with one peer. MPI keeps the order of the messages on it.
type route struct {
	peer, tag int
	receiving bool
}

// A stream passes a route's transfers through MPI in order, as pieces. Each stream has
// a window of its own, so one whose peer is not ready cannot hold up another.
type stream struct {
	route
	// waiting are the transfers with pieces yet to be posted.
	waiting []*transfer
	// posted are the pieces that MPI has, and held is the capacity of their buffers.
	posted []piece
	held   int
}

// A piece is one MPI message. A transfer's last piece is shorter than pieceSize, if
// need be empty, so two ranks that disagree on a length disagree on some piece.
type piece struct {
	of      *transfer
	offset  int
	buffer  mpiMemory
	request *request
}

func (s *stream) idle() bool { return len(s.waiting) == 0 && len(s.posted) == 0 }

// needsPolling tells whether the stream would stand still outside MPI's calls.
func (s *stream) needsPolling() bool {
	return len(s.waiting) > 0 || slices.ContainsFunc(s.posted, func(p piece) bool { return len(p.of.data) > eagerSize })
}

// streamOf needs the mutex. An idle stream is reused, so the list is as short as the traffic allows.
func (w *World) streamOf(r route) *stream {
	at := slices.IndexFunc(w.streams, func(s *stream) bool { return s.route == r })
	if at < 0 {
		at = slices.IndexFunc(w.streams, (*stream).idle)
	}
	if at < 0 {
		at = len(w.streams)
		w.streams = append(w.streams, new(stream))
	}
	w.streams[at].route = r
	return w.streams[at]
}

// post needs the mutex. It hands pieces to MPI until the window is full. After a
// failure their buffers are never given back: MPI may still use them.
func (w *World) post(s *stream) {
	for len(s.waiting) > 0 && s.held+pieceSize <= windowSize {
		t := s.waiting[0]
		buffer, err := w.staging.get(min(len(t.data)-t.posted, pieceSize))
		if err != nil {
			w.fail(err)
			return
		}
		p := piece{of: t, offset: t.posted, buffer: buffer, request: new(request)}
		s.posted = append(s.posted, p)
		s.held += cap(buffer)
		t.posted += len(buffer)
		if len(buffer) < pieceSize {
			s.waiting = slices.Delete(s.waiting, 0, 1)
		}
		if s.receiving {
			err = p.request.receive(buffer, s.peer, s.tag)
		} else {
			copy(buffer, t.data[p.offset:])
			err = p.request.send(buffer, s.peer, s.tag)
		}
		if err != nil {
			w.failPeer(s.peer, err)
			return
		}
	}
}

// advance needs the mutex. It ends the pieces that MPI has finished, and posts the next.
func (w *World) advance(s *stream, polls int) {
	// One window at most, so that the other streams get their turn.
	for left := len(s.posted); left > 0 && w.failure == nil; left-- {
		p := s.posted[0]
		done, size, err := p.request.test(polls, s.receiving)
		switch {
		case err != nil:
			w.failPeer(s.peer, err)
		case !done:
			return
		case s.receiving && size != len(p.buffer):
			w.fail(fmt.Errorf("from worker %d: %d bytes arrived where %d were expected", s.peer, p.offset+size, len(p.of.data)))
		default:
			w.completeOldest(s)
			w.post(s)
			polls = 1
		}
	}
}

func (w *World) completeOldest(s *stream) {
	p := s.posted[0]
	if s.receiving {
		copy(p.of.data[p.offset:], p.buffer)
	}
	p.of.done = len(p.buffer) < pieceSize
	s.posted = slices.Delete(s.posted, 0, 1)
	s.held -= cap(p.buffer)
	w.staging.put(p.buffer)
}

// advanceFor needs the mutex. It serves a wait on one route. The peer may first
// need pieces that have yet to be posted on another, so those advance too.
func (w *World) advanceFor(awaited route) {
	for _, s := range w.streams {
		if s.route == awaited {
			w.advance(s, pollsPerTurn)
		} else if len(s.waiting) > 0 {
			w.advance(s, 1)
		}
	}
}

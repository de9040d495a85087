package mpi

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/sphaleron-lattice/sphaleron/internal/liveness"
)

const (
	// An alarm starts with the rank at fault, as its sender sees it. A text follows.
	alarmHeaderSize = 4
	// A probe may only fetch what the next one finds, so one miss proves nothing.
	probeMisses = 4
)

// Fail makes this rank's waits fail with cause, unless they fail already. Like
// any failure it is reported to rank 0, whose waits then fail too. Not collective.
func (w *World) Fail(cause error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.fail(cause)
}

// Err is the reason why this rank's waits fail, or nil. Not collective.
func (w *World) Err() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.failure
}

// fail needs the mutex. The first failure stands.
func (w *World) fail(cause error) {
	if cause == nil || w.failure != nil {
		return
	}
	w.failure = cause
	if w.rank == 0 {
		return
	}
	culprit := w.rank
	if lost, ok := errors.AsType[*liveness.PeerError](cause); ok {
		culprit, cause = lost.Rank, lost.Cause
	}
	alarm := append(binary.LittleEndian.AppendUint32(nil, uint32(culprit)), cause.Error()...)
	w.launch(route{peer: 0, tag: alarmTag}, alarm[:min(len(alarm), eagerSize)])
}

// blame needs the mutex. It fails the world for an error, if any, in talking to peer.
func (w *World) blame(peer int, err error) {
	if err != nil && peer != w.rank {
		err = &liveness.PeerError{Rank: peer, Cause: err}
	}
	w.fail(err)
}

// takeSignals needs the mutex. It receives the pulses and alarms that have arrived.
func (w *World) takeSignals() {
	for misses := 0; misses < probeMisses; {
		if _, _, found := w.take(pulseTag); !found {
			misses++
		}
	}
	if w.rank != 0 {
		return
	}
	if from, alarm, found := w.take(alarmTag); found && len(alarm) >= alarmHeaderSize {
		culprit, text := int(binary.LittleEndian.Uint32(alarm)), string(alarm[alarmHeaderSize:])
		if culprit == from || culprit >= w.size {
			w.fail(&liveness.RemoteError{Rank: from, Text: text})
		} else {
			w.fail(&liveness.PeerError{Rank: culprit, Cause: fmt.Errorf("worker %d cannot reach it: %s", from, text)})
		}
	}
}

// take needs the mutex. It receives a short message that has arrived, from any rank.
func (w *World) take(tag int) (from int, message []byte, found bool) {
	found, from, size, err := probe(tag)
	if err != nil || !found {
		w.fail(err)
		return 0, nil, false
	}
	buffer, err := w.staging.take(size)
	if err == nil {
		err = receiveNow(buffer, from, tag)
		message = bytes.Clone(buffer)
		w.staging.giveBack(buffer)
	}
	w.fail(err)
	return from, message, err == nil
}

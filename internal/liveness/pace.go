package liveness

import (
	"fmt"
	"time"
)

// ticksPerTimeout leaves room for late heartbeats, and for two grades of patience.
const ticksPerTimeout = 20

// Pace says how often to send a heartbeat, and how many may fail to arrive.
type Pace struct {
	Tick time.Duration
	// Patience is the number of silent ticks that ends a link. Zero waits for ever.
	Patience int
}

// CoordinatorPace is for links to a coordinator. It runs out before PeerPace
// does, so that a hung worker is named before its neighbours complain.
func CoordinatorPace(timeout time.Duration) Pace { return pace(timeout, ticksPerTimeout-4) }

// PeerPace is for links between workers. It notices silence within timeout.
func PeerPace(timeout time.Duration) Pace { return pace(timeout, ticksPerTimeout-1) }

func pace(timeout time.Duration, patience int) Pace {
	return Pace{max(timeout/ticksPerTimeout, time.Millisecond), patience}
}

// Silence is the error for a peer that outlasted the patience.
func (p Pace) Silence() error {
	return fmt.Errorf("no sign of life for %v (stopped, hung or cut off)", p.Tick*time.Duration(p.Patience))
}

package run

import (
	"fmt"
	"math"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/console"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/solve"
)

// A pace estimates how fast Ŝ falls, from between the last half and the last three quarters of a stage.
type pace struct {
	label        string
	first        time.Time
	older, newer mark
}

type mark struct {
	at        time.Time
	iteration int
	sHat      float64
}

func (p *pace) add(label string, now mark) {
	switch {
	case label != p.label:
		*p = pace{label, now.at, now, now}
	case now.at.Sub(p.newer.at) > now.at.Sub(p.first)/4:
		p.older, p.newer = p.newer, now
	}
}

// outlook gives the rate and the time to the goal, once a stage has lasted long enough to need them.
func (p *pace) outlook(now mark, goal float64) string {
	seconds := now.at.Sub(p.older.at).Seconds()
	if now.at.Sub(p.first) < time.Second || seconds <= 0 {
		return ""
	}
	text := fmt.Sprintf("  %.4g/s", float64(now.iteration-p.older.iteration)/seconds)
	if fall := math.Log(p.older.sHat / now.sHat); fall > 0 && goal > 0 && now.sHat > goal {
		text += ", about " + console.Duration(seconds*math.Log(now.sHat/goal)/fall) + " left"
	}
	return text
}

func (r *runner) show(event solve.Event) {
	if !event.Iterated && event.Detail == "" {
		return
	}
	totals := r.machine.Totals
	now := mark{time.Now(), r.machine.Iteration, totals.SHat}
	r.pace.add(event.Label, now)
	news := func() string {
		if !event.Iterated {
			return event.Detail
		}
		return fmt.Sprintf("%3d  E = %.10f  Ŝ = %.2e%s", now.iteration, totals.Energy, totals.SHat, r.pace.outlook(now, event.Goal))
	}
	if r.Point == "" {
		r.Console.Progress(event.Label, news)
	} else if time.Since(r.began) > time.Second {
		r.Console.Progress(r.Point, func() string { return event.Label + " " + news() })
	}
}

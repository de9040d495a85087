package run

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/console"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/crew"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/solve"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/team"
)

// The files of a run, besides those of package folder.
const (
	FieldFile   = "field.sph"
	HistoryFile = "history.tsv"
	profileFile = "profile.png"
)

// Session is what the solves of one process share.
type Session struct {
	Crew    *crew.Crew
	Console *console.Console
	// Stop asks for a checkpoint and an end after the present step. Its cause is a Stop.
	Stop            context.Context
	CheckpointEvery time.Duration
	// Restarts is how many more times lost workers may be replaced.
	Restarts int
}

// Stop is the reason for which a run was asked to stop.
type Stop struct {
	// Ending is result.json's word for it, and Text the user's.
	Ending solve.Ending
	Text   string
}

func (s Stop) Error() string { return s.Text }

// Task is one solve.
type Task struct {
	Folder *folder.Folder
	Spec   solve.Spec
	// Point marks one solve of many: it draws no figure, and shows its progress under this name.
	Point string
	// DropField deletes the field once the solve has finished.
	DropField bool
}

// A runner is a task under way.
type runner struct {
	*Session
	Task
	machine *solve.Machine
	history *history
	// earlier is the seconds that were spent before began.
	earlier float64
	began   time.Time
	saved   time.Time
	pace    pace
}

// Solve starts the task, or continues it from the folder's checkpoint, until it is finished,
// out of iterations or stopped. Result.ExitCode tells which. A finished task's files stay as they are.
func (s *Session) Solve(task Task) (*Result, error) {
	if result, err := Finished(task); result != nil || err != nil {
		return result, err
	}
	if err := s.Crew.CheckMemory(task.Spec.Model, task.Spec.Needs()); err != nil {
		return nil, err
	}
	// The result needs it, and by then it is known.
	go radialEnergy(task.Spec.Model.MH)
	var result *Result
	err := s.recovering(s.Crew.Team, func() (err error) {
		result, err = (&runner{Session: s, Task: task, began: time.Now(), saved: time.Now()}).run()
		return err
	})
	return result, err
}

// Hire makes the team the session's crew. Threads and kernel are as for crew.New.
func (s *Session) Hire(workers team.Team, threads int, kernel string) error {
	return s.recovering(workers, func() (err error) {
		s.Crew, err = crew.New(workers, threads, kernel)
		return err
	})
}

// recovering repeats an attempt with fresh workers, as long as lost ones may be replaced.
func (s *Session) recovering(workers team.Team, attempt func() error) error {
	for err := attempt(); ; {
		s.Console.Clear()
		lost, isLost := errors.AsType[*team.LostError](err)
		if !isLost {
			return err
		}
		if lost.Restartable && s.Restarts == 0 {
			err = fmt.Errorf("%w; --max-restarts allows no more restarts", err)
		}
		if !lost.Restartable || s.Restarts == 0 {
			return fmt.Errorf("%w; the run can go on from its last checkpoint with \"coordinator resume\"", err)
		}
		s.Restarts--
		s.Console.Warn(fmt.Sprintf("%v; restarting the workers from the last checkpoint (%s left).", lost, Count(s.Restarts, "restart")))
		if err = workers.Restart(); err == nil {
			err = attempt()
		}
	}
}

func (r *runner) seconds() float64 { return r.earlier + time.Since(r.began).Seconds() }

func (r *runner) run() (*Result, error) {
	if err := r.restore(); err != nil {
		return nil, err
	}
	defer r.history.close()
	m := r.machine
	for !m.Finished() && !m.Exhausted() {
		fresh := m.Iteration == 0 && m.Totals.Energy == 0
		event, err := m.Step()
		if err != nil {
			return nil, err
		}
		if event.Iterated {
			if err := r.history.add(m.Iteration, m.Totals, r.seconds()); err != nil {
				return nil, err
			}
		}
		r.show(event)
		// A stop comes after a step, so that even the shortest time limit gets somewhere.
		if m.Finished() || r.Stop.Err() != nil {
			break
		}
		// A start file may be gone by the time that the run is resumed.
		if time.Since(r.saved) >= r.CheckpointEvery || (fresh && r.Spec.Source != nil) {
			if _, err := r.checkpoint(); err != nil {
				return nil, err
			}
		}
	}
	return r.finish()
}

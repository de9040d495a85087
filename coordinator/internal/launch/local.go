package launch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"syscall"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/launch/socketbroker"
	"github.com/sphaleron-lattice/sphaleron/internal/grpclink"
	"github.com/sphaleron-lattice/sphaleron/internal/liveness"
	"github.com/sphaleron-lattice/sphaleron/internal/workers"
)

const (
	// startAttempts allows for children that a signal ends as they start.
	startAttempts = 3
	// exitTime is how long a process may take to end after its sockets have closed.
	exitTime = time.Second
)

// Local starts size copies of this program as workers. A hung one is noticed within timeout.
func Local(size int, timeout time.Duration) (workers.Pool, error) {
	if err := checkSize(size); err != nil {
		return nil, err
	}
	program, err := os.Executable()
	if err != nil {
		return nil, fmt.Errorf("finding this program, to start its workers: %w", err)
	}
	t := &local{program: program, size: size, timeout: orDefault(timeout)}
	if err := t.start(); err != nil {
		return nil, err
	}
	return t, nil
}

type local struct {
	*crew
	program string
	size    int
	timeout time.Duration

	board    *socketbroker.Board
	children []*child
}

func (t *local) start() (err error) {
	for range startAttempts {
		t.board = socketbroker.New(t.size)
		l := openLobby(t.board.Listener(), t.size, t.timeout)
		var members []*member
		if members, err = t.gather(l); err == nil {
			t.crew = newCrew(l, members, t.lost)
			return nil
		}
		t.killAll(l)
		if lost, ok := errors.AsType[*workers.LostError](err); !ok || !lost.Restartable {
			break
		}
	}
	return err
}

// gather starts the children, and returns them in rank order once all have called.
func (t *local) gather(l *lobby) ([]*member, error) {
	exits := make(chan *child, t.size)
	members := make([]*member, t.size)
	// Loading the program is slow on a busy file system, so a short timeout does not apply.
	pace := liveness.CoordinatorPace(max(t.timeout, DefaultTimeout))
	ticker := time.NewTicker(pace.Tick)
	defer ticker.Stop()
	for rank := range t.size {
		c, err := startChild(t.program, rank, t.timeout, t.board, exits)
		if errors.Is(err, syscall.EMFILE) || errors.Is(err, syscall.EAGAIN) {
			err = fmt.Errorf("%w: use fewer workers, or raise ulimit -n and -u", err)
		}
		if err != nil {
			return nil, fmt.Errorf("starting worker %d of %d: %w", rank, t.size, err)
		}
		t.children = append(t.children, c)
	}
	for arrived, silent := 0, 0; arrived < t.size; {
		select {
		case m := <-l.arrivals:
			members[m.hello.GetRank()] = m
			arrived, silent = arrived+1, 0
		case c := <-exits:
			signalled := c.killedBy(ignoredSignals...) || c.killedBy(syscall.SIGKILL)
			return nil, &workers.LostError{Rank: c.rank, Host: workers.HostName(), Cause: "as it started, " + c.epitaph(), Restartable: signalled}
		case <-ticker.C:
			silent++
			if silent == pace.Patience {
				return nil, &workers.LostError{Rank: slices.Index(members, nil), Host: workers.HostName(), Cause: "as it started, " + pace.Silence().Error()}
			}
		}
	}
	return members, nil
}

func (t *local) lost(m *member, cause error) *workers.LostError {
	lost := &workers.LostError{Rank: m.rank, Host: m.hello.GetHost(), Cause: cause.Error(), Restartable: true}
	if errors.Is(cause, grpclink.ErrBroken) {
		select {
		case <-t.children[m.rank].exited:
			lost.Cause = t.children[m.rank].epitaph()
		case <-time.After(exitTime):
		}
	}
	return lost
}

// killAll kills the children before it cuts their links, so that they do not complain.
func (t *local) killAll(l *lobby) {
	for _, c := range t.children {
		_ = c.command.Process.Kill() // fails only if it has ended
	}
	for _, c := range t.children {
		<-c.exited
	}
	t.children = nil
	l.close()
	t.board.Close()
}

func (t *local) Restart() error {
	if t.failure == workers.ErrClosed {
		return workers.ErrClosed
	}
	t.killAll(t.lobby)
	err := t.start()
	t.failure = err
	return err
}

func (t *local) Close() error {
	if t.failure == nil {
		t.letChildrenExit()
	}
	t.killAll(t.lobby)
	t.failure = workers.ErrClosed
	return nil
}

// letChildrenExit gives their main functions a moment to end in order.
func (t *local) letChildrenExit() {
	t.lobby.end()
	for _, m := range t.members {
		goodbyeParcel(nil).sendOn(m.link)
	}
	patience, cancel := context.WithTimeout(context.Background(), partingTime)
	defer cancel()
	for _, c := range t.children {
		select {
		case <-c.exited:
		case <-patience.Done():
		}
	}
}

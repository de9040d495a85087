package launch

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/workers"
)

// ListenConfig describes a pool whose workers are started by someone else.
type ListenConfig struct {
	// Address is HOST or HOST:PORT. Without a port, any free one is taken.
	// For 0.0.0.0 or ::, the workers are told this host's name.
	Address string
	// JoinFile is where the workers find the address and the credentials.
	JoinFile string
	Size     int
	// Timeout is the time within which a hung or cut-off worker is noticed.
	Timeout time.Duration
	// Progress, if not nil, is told how many workers are there: 0 once the
	// join file is written, and then after each change.
	Progress func(joined int)
}

// Listen waits until config.Size workers have called Join, or ctx ends; its
// error then wraps context.Cause(ctx). Workers on one host get adjacent ranks.
func Listen(ctx context.Context, config ListenConfig) (workers.Pool, error) {
	if err := checkSize(config.Size); err != nil {
		return nil, err
	}
	listener, address, err := listenOn(config.Address)
	if err != nil {
		return nil, badAddress(config.Address, err)
	}
	t := &joined{joinFile: config.JoinFile}
	security, err := t.issueTicket(address, orDefault(config.Timeout))
	if err != nil {
		_ = listener.Close()
		return nil, err
	}
	l := openLobby(tls.NewListener(listener, security), config.Size, t.ticket.Timeout)
	members, err := awaitJoiners(ctx, l, config.Progress)
	if err != nil {
		removeErr := t.ticket.remove(t.joinFile)
		l.dismiss(members, fmt.Errorf("the coordinator gave up: %w", err))
		return nil, errors.Join(err, removeErr)
	}
	slices.SortFunc(members, func(a, b *member) int {
		return cmp.Or(cmp.Compare(a.hello.GetHost(), b.hello.GetHost()), cmp.Compare(a.hello.GetAddress(), b.hello.GetAddress()))
	})
	t.crew = newCrew(l, members, func(m *member, cause error) *workers.LostError {
		return &workers.LostError{Rank: m.rank, Host: m.hello.GetHost(), Cause: cause.Error()}
	})
	return t, nil
}

// CheckListen tries an address and a join file, so that a slip in them is found before anything is overwritten.
func CheckListen(address, joinFile string) error {
	listener, _, err := listenOn(address)
	if err != nil {
		return badAddress(address, err)
	}
	_ = listener.Close()
	draft, err := draftTicket(joinFile)
	if err != nil {
		return badJoinFile(joinFile, err)
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

func badAddress(address string, cause error) error {
	return fault.BadInputf("cannot listen on %q: %w; give a name or address of this host, and a free port or none", address, cause)
}

func badJoinFile(path string, cause error) error {
	return fmt.Errorf("cannot write the join file %s: %w; choose another path that all hosts can read", path, cause)
}

// listenOn also returns the address that workers must dial.
func listenOn(address string) (net.Listener, string, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		host, port = strings.Trim(address, "[]"), "0"
	}
	if host == "" {
		return nil, "", errors.New("it names no host (0.0.0.0 means every interface)")
	}
	network := "tcp"
	if net.ParseIP(host).To4() != nil {
		network = "tcp4" // or 0.0.0.0 would include IPv6
	}
	listener, err := net.Listen(network, net.JoinHostPort(host, port))
	if err != nil {
		return nil, "", err
	}
	if bound := listener.Addr().(*net.TCPAddr); bound.IP.IsUnspecified() {
		return listener, net.JoinHostPort(workers.HostName(), strconv.Itoa(bound.Port)), nil
	}
	return listener, listener.Addr().String(), nil
}

// awaitJoiners returns those who are there, also when it fails. One who leaves early frees a place.
func awaitJoiners(ctx context.Context, l *lobby, progress func(int)) ([]*member, error) {
	var members []*member
	for {
		if progress != nil {
			progress(len(members))
		}
		if len(members) == l.size {
			return members, nil
		}
		select {
		case m := <-l.arrivals:
			members = append(members, m)
		case e := <-l.events:
			if e.err != nil {
				members = slices.DeleteFunc(members, func(m *member) bool { return m == e.from })
			}
		case <-ctx.Done():
			return members, fmt.Errorf("only %d of %d workers joined: %w", len(members), l.size, context.Cause(ctx))
		}
	}
}

type joined struct {
	*crew
	joinFile string
	ticket   ticket
}

func (t *joined) issueTicket(address string, timeout time.Duration) (security *tls.Config, err error) {
	if t.ticket, err = newTicket(address, timeout); err == nil {
		security, err = t.ticket.security()
	}
	if err != nil {
		return nil, fmt.Errorf("making this run's credentials: %w", err)
	}
	if err := t.ticket.write(t.joinFile); err != nil {
		return nil, badJoinFile(t.joinFile, err)
	}
	return security, nil
}

func (t *joined) Restart() error {
	return errors.New("workers that joined cannot be replaced: resume the run, and start them again")
}

func (t *joined) Close() error {
	if t.failure == workers.ErrClosed {
		return nil
	}
	var reason error
	if t.failure != nil {
		reason = fmt.Errorf("the run failed: %w", t.failure)
	}
	t.failure = workers.ErrClosed
	err := t.ticket.remove(t.joinFile)
	t.lobby.dismiss(t.members, reason)
	return err
}

package launch

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os/signal"
	"time"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/grpclink"
	"github.com/sphaleron-lattice/sphaleron/internal/liveness"
	"github.com/sphaleron-lattice/sphaleron/internal/workers"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

const (
	// The pause between looks at the join file grows from the first to the last.
	firstPause = 10 * time.Millisecond
	lastPause  = 500 * time.Millisecond
	// callTime bounds one attempt, as a stale address may swallow packets.
	callTime = 10 * time.Second
	// replacementTime is how long a file that is surely wrong gets to be replaced.
	replacementTime = 5 * time.Second
)

// Join works for the coordinator that wrote joinFile, until it is dismissed (nil
// after a clean end) or the coordinator is gone. The caller must then exit, since
// a handler may still be computing.
//
// It waits up to wait, or until ctx ends, for a file that leads to a coordinator.
// From then on the process ignores SIGHUP, SIGINT, SIGTERM and SIGUSR1.
func Join(ctx context.Context, joinFile string, wait time.Duration, newHandler workers.NewHandler) error {
	c, err := findCoordinator(ctx, joinFile, wait)
	if err != nil {
		return err
	}
	signal.Ignore(ignoredSignals...)
	return c.serve(newHello(), newHandler)
}

// contact is a connection to a coordinator that has shown the right credentials.
type contact struct {
	conn     net.Conn
	security *tls.Config
	timeout  time.Duration
}

func (c contact) serve(hello *pb.TeamNote_Hello, newHandler workers.NewHandler) error {
	local := *c.conn.LocalAddr().(*net.TCPAddr)
	local.Port = 0
	listener, err := net.ListenTCP("tcp", &local)
	if err != nil {
		_ = c.conn.Close()
		return fmt.Errorf("cannot listen for the other workers: %w", err)
	}
	hello.Address = listener.Addr().String()
	return worker{
		link:  grpclink.Dial(func(context.Context) (net.Conn, error) { return c.conn, nil }, liveness.CoordinatorPace(c.timeout)),
		hello: hello, newHandler: newHandler, timeout: c.timeout, peers: tls.NewListener(listener, c.security),
		dial: func(ctx context.Context, _ int, address string) (net.Conn, error) {
			return (&tls.Dialer{Config: c.security}).DialContext(ctx, "tcp", address)
		},
	}.serve()
}

// wrongFile marks a failure that only another join file can mend.
type wrongFile struct{ error }

func (w wrongFile) Unwrap() error { return w.error }

func findCoordinator(ctx context.Context, joinFile string, wait time.Duration) (contact, error) {
	start := time.Now()
	lastHope := start
	for pause := firstPause; ; pause = min(2*pause, lastPause) {
		c, err := callCoordinator(ctx, joinFile)
		if err == nil {
			return c, nil
		}
		if _, wrong := errors.AsType[wrongFile](err); !wrong {
			lastHope = time.Now()
		}
		if waited := time.Since(start); waited >= wait || time.Since(lastHope) >= replacementTime {
			return contact{}, fmt.Errorf("could not join in %v: %w", waited.Round(100*time.Millisecond), err)
		}
		select {
		case <-ctx.Done():
			return contact{}, fmt.Errorf("stopped waiting for %s: %w", joinFile, context.Cause(ctx))
		case <-time.After(pause):
		}
	}
}

func callCoordinator(ctx context.Context, joinFile string) (contact, error) {
	t, err := readTicket(joinFile)
	if errors.Is(err, fs.ErrNotExist) {
		return contact{}, fmt.Errorf("%s does not exist: start the coordinator, with its join file where this host can read it", joinFile)
	}
	c := contact{timeout: orDefault(t.Timeout)}
	if err == nil {
		c.security, err = t.security()
	}
	if err != nil {
		return contact{}, wrongFile{fault.BadInputf("cannot use %s: %w; give the file that the coordinator wrote, as the same user", joinFile, err)}
	}
	ctx, cancel := context.WithTimeout(ctx, callTime)
	defer cancel()
	c.conn, err = (&tls.Dialer{Config: c.security}).DialContext(ctx, "tcp", t.Address)
	if _, mismatch := errors.AsType[*tls.CertificateVerificationError](err); mismatch {
		return contact{}, wrongFile{fmt.Errorf("the credentials in %s are not those of the run at %s: use the join file that this run wrote", joinFile, t.Address)}
	}
	if err != nil {
		return contact{}, fmt.Errorf("no coordinator answers at %s (%w): %s is left from an earlier run, or this host cannot reach that address", t.Address, err, joinFile)
	}
	return c, nil
}

package team

import (
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/halo"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// DefaultTimeout is the time within which a hung or cut-off worker is noticed.
// It stands in for a timeout that is not positive.
const DefaultTimeout = 30 * time.Second

// Handler is a worker.
type Handler interface {
	// Handle may be collective over the ranks that got the request, and may take
	// any time. It neither changes the request nor keeps its plane. The reply's
	// plane must stay as it is until the next Handle.
	Handle(*pb.Request) (*pb.Reply, error)
}

// NewHandler makes the worker for one rank. Not collective: it sends no message.
type NewHandler func(halo.Transport) Handler

// Team is the coordinator's hold on its workers. One goroutine makes all calls.
type Team interface {
	Size() int
	// Transport is "inprocess", "grpc" or "mpi".
	Transport() string
	// Hosts is each rank's host name.
	Hosts() []string
	// Call hands req to the ranks first … first+count−1 at once, and returns their
	// replies in rank order. A reply's plane is valid until the next Call on its rank.
	//
	// It fails as soon as one of them fails, or with a *LostError as soon as any
	// worker is lost. The others may be in mid-exchange then, so every later Call
	// gives the same error, until Restart.
	Call(first, count int, req *pb.Request) ([]*pb.Reply, error)
	// Restart replaces all workers by fresh ones with no state. It fails for
	// workers that the team did not start.
	Restart() error
	// Close dismisses the workers, and leaves no process, socket or file. It may be repeated.
	Close() error
}

// LostError reports a worker that died, hangs or cannot be reached.
type LostError struct {
	Rank  int
	Host  string
	Cause string
	// Restartable tells whether Team.Restart can replace the worker.
	Restartable bool
}

func (e *LostError) Error() string {
	return fmt.Sprintf("lost worker %d on %s: %s", e.Rank, e.Host, e.Cause)
}

var errClosed = errors.New("the workers have been dismissed")

// handlerError is the failure of a worker that is still there.
func handlerError(rank int, host string, cause error) error {
	return fmt.Errorf("worker %d on %s: %w", rank, host, cause)
}

func checkRanks(first, count, size int) error {
	if first < 0 || count < 1 || first+count > size {
		return fmt.Errorf("cannot call %d workers from rank %d in a team of %d", count, first, size)
	}
	return nil
}

func hostName() string {
	name, err := os.Hostname()
	if err != nil {
		return "localhost"
	}
	return name
}

func checkSize(size int) error {
	if size < 1 {
		return exit.BadInputf("a run cannot have %d workers: ask for at least one", size)
	}
	return nil
}

func orDefault(timeout time.Duration) time.Duration {
	if timeout <= 0 {
		return DefaultTimeout
	}
	return timeout
}

package team

import (
	"slices"

	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// InProcess returns a team of one worker, which runs on the caller's goroutine.
func InProcess(newHandler NewHandler) Team { return goroutineTeam(1, newHandler) }

// goroutineTeam returns a team of size ≥ 1 workers in this process. A Send among them
// ends only when its Receive has started, as under MPI, so tests meet the same deadlocks.
func goroutineTeam(size int, newHandler NewHandler) Team {
	t := &inProcess{newHandler: newHandler, hosts: slices.Repeat([]string{hostName()}, size)}
	t.start()
	return t
}

type inProcess struct {
	newHandler NewHandler
	hosts      []string
	handlers   []Handler
	exchange   *exchange
	failure    error
}

func (t *inProcess) start() {
	t.failure, t.exchange = nil, newExchange(t.Size())
	t.handlers = make([]Handler, t.Size())
	for rank := range t.handlers {
		t.handlers[rank] = t.newHandler(memoryTransport{t.exchange, rank})
	}
}

func (t *inProcess) Size() int         { return len(t.hosts) }
func (t *inProcess) Transport() string { return "inprocess" }
func (t *inProcess) Hosts() []string   { return slices.Clone(t.hosts) }

func (t *inProcess) Call(first, count int, req *pb.Request) ([]*pb.Reply, error) {
	if t.failure != nil {
		return nil, t.failure
	}
	if err := checkRanks(first, count, t.Size()); err != nil {
		return nil, err
	}
	replies := make([]*pb.Reply, count)
	outcomes := make(chan error, count)
	for i, handler := range t.handlers[first : first+count] {
		handle := func() {
			var err error
			if replies[i], err = handler.Handle(req); err != nil {
				err = handlerError(first+i, t.hosts[first+i], err)
			}
			outcomes <- err
		}
		if count == 1 {
			handle()
		} else {
			go handle()
		}
	}
	for range count {
		if err := <-outcomes; err != nil {
			t.stop(err)
			return nil, err
		}
	}
	return replies, nil
}

func (t *inProcess) stop(cause error) {
	if t.failure == nil {
		close(t.exchange.calledOff)
	}
	t.failure, t.handlers = cause, nil
}

func (t *inProcess) Restart() error {
	if t.failure == errClosed {
		return errClosed
	}
	t.stop(errClosed)
	t.start()
	return nil
}

func (t *inProcess) Close() error {
	t.stop(errClosed)
	return nil
}

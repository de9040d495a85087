package workers

import (
	"io"
	"slices"

	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// InProcess returns a team of size ≥ 1 workers in this process. One alone runs on the caller's goroutine.
// Among several, a Send ends only when its Receive has started, as under MPI, so tests meet the same deadlocks.
func InProcess(size int, newHandler NewHandler) Team {
	t := &inProcess{newHandler: newHandler, hosts: slices.Repeat([]string{HostName()}, size)}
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
	if err := CheckRanks(first, count, t.Size()); err != nil {
		return nil, err
	}
	replies := make([]*pb.Reply, count)
	outcomes := make(chan error, count)
	for i, handler := range t.handlers[first : first+count] {
		handle := func() {
			var err error
			if replies[i], err = handler.Handle(req); err != nil {
				err = HandlerError(first+i, t.hosts[first+i], err)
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
	if t.failure == ErrClosed {
		return ErrClosed
	}
	t.stop(ErrClosed)
	t.start()
	return nil
}

func (t *inProcess) Close() error {
	// A failed team's other workers may still be in their step, so their memory stays.
	for _, handler := range t.handlers {
		if closer, ok := handler.(io.Closer); ok {
			_ = closer.Close() // It only releases memory.
		}
	}
	t.stop(ErrClosed)
	return nil
}

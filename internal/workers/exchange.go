package workers

import (
	"errors"
	"fmt"
	"sync"

	"github.com/sphaleron-lattice/sphaleron/halo"
)

// exchange matches the sends and receives of workers in one process.
type exchange struct {
	size      int
	calledOff chan struct{}

	mutex sync.Mutex
	// unmatched holds, for each route, either sends or receives, oldest first.
	unmatched map[route][]*posting
}

type route struct{ from, to int }

type posting struct {
	data      []byte
	sending   bool
	outcome   chan error
	calledOff <-chan struct{}
}

func newExchange(size int) *exchange {
	return &exchange{size: size, calledOff: make(chan struct{}), unmatched: map[route][]*posting{}}
}

func (e *exchange) post(r route, data []byte, sending bool) halo.Pending {
	p := &posting{data, sending, make(chan error, 1), e.calledOff}
	if r.from == r.to || min(r.from, r.to) < 0 || max(r.from, r.to) >= e.size || len(data) == 0 {
		p.outcome <- fmt.Errorf("cannot pass %d bytes from rank %d to rank %d of %d", len(data), r.from, r.to, e.size)
	} else if other := e.match(r, p); other != nil {
		source, target := p.data, other.data
		if !sending {
			source, target = target, source
		}
		var err error
		copy(target, source)
		if len(source) != len(target) {
			err = fmt.Errorf("rank %d sent %d bytes where rank %d expected %d", r.from, len(source), r.to, len(target))
		}
		p.outcome <- err
		other.outcome <- err
	}
	return p
}

// match returns the counterpart of p, or queues p and returns nil.
func (e *exchange) match(r route, p *posting) *posting {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	queue := e.unmatched[r]
	if len(queue) == 0 || queue[0].sending == p.sending {
		e.unmatched[r] = append(queue, p)
		return nil
	}
	other := queue[0]
	queue[0], e.unmatched[r] = nil, queue[1:]
	return other
}

func (p *posting) Wait() error {
	select {
	case err := <-p.outcome:
		p.outcome <- err // for a second Wait
		return err
	case <-p.calledOff:
		return errors.New("the run was called off")
	}
}

// memoryTransport is one rank's end of an exchange.
type memoryTransport struct {
	exchange *exchange
	rank     int
}

func (t memoryTransport) Rank() int { return t.rank }
func (t memoryTransport) Size() int { return t.exchange.size }

func (t memoryTransport) Send(to int, data []byte) halo.Pending {
	return t.exchange.post(route{t.rank, to}, data, true)
}

func (t memoryTransport) Receive(from int, data []byte) halo.Pending {
	return t.exchange.post(route{from, t.rank}, data, false)
}

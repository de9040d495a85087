package socketbroker

import (
	"net"
	"os"
	"sync/atomic"
)

// Parent is the number by which a child dials its parent.
const Parent = -1

// Broker runs in the parent, and passes sockets from one child to another.
type Broker struct {
	sockets  []atomic.Pointer[net.UnixConn]
	listener *listener
}

// New returns a broker for the children 0 … size−1.
func New(size int) *Broker {
	return &Broker{make([]atomic.Pointer[net.UnixConn], size), newListener()}
}

// Listener accepts the connections that children dial to Parent.
func (b *Broker) Listener() net.Listener { return b.listener }

// AddChild returns the control socket that a child must inherit. The caller closes its own copy.
func (b *Broker) AddChild(child int) (*os.File, error) {
	control, remote, err := socketPair()
	if err != nil {
		return nil, err
	}
	b.sockets[child].Store(control)
	go b.forward(control)
	return remote, nil
}

func (b *Broker) forward(control *net.UnixConn) {
	for {
		target, end, err := receiveSocket(control)
		switch {
		case err != nil:
			return
		case end == nil:
		case target == Parent:
			go b.listener.deliver(end)
		default:
			if target >= 0 && target < len(b.sockets) && b.sockets[target].Load() != nil {
				// If the target has died, closing the socket below makes the Dial fail.
				_ = sendSocket(b.sockets[target].Load(), target, end)
			}
			_ = end.Close()
		}
	}
}

// Close closes all control sockets.
func (b *Broker) Close() {
	b.listener.cancel()
	for child := range b.sockets {
		if control := b.sockets[child].Load(); control != nil {
			_ = control.Close()
		}
	}
}

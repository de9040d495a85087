package socketbroker

import (
	"net"
	"os"
	"sync/atomic"
)

// Parent is the number by which a child calls its parent.
const Parent = -1

// Board is the parent's side.
type Board struct {
	lines    []atomic.Pointer[net.UnixConn]
	listener *listener
}

// New returns a board for the children 0 … size−1.
func New(size int) *Board {
	return &Board{make([]atomic.Pointer[net.UnixConn], size), newListener()}
}

// Listener yields the children's calls to Parent.
func (b *Board) Listener() net.Listener { return b.listener }

// AddLine returns the file that a child must inherit. The caller closes its own copy.
func (b *Board) AddLine(child int) (*os.File, error) {
	line, far, err := socketPair()
	if err != nil {
		return nil, err
	}
	b.lines[child].Store(line)
	go b.forward(line)
	return far, nil
}

func (b *Board) forward(line *net.UnixConn) {
	for {
		callee, end, err := receiveCall(line)
		switch {
		case err != nil:
			return
		case end == nil:
		case callee == Parent:
			go b.listener.pickUp(end)
		default:
			if callee >= 0 && callee < len(b.lines) && b.lines[callee].Load() != nil {
				// A call to a dead child goes unanswered.
				_ = sendCall(b.lines[callee].Load(), callee, end)
			}
			_ = end.Close()
		}
	}
}

// Close cuts all lines.
func (b *Board) Close() {
	b.listener.end()
	for child := range b.lines {
		if line := b.lines[child].Load(); line != nil {
			_ = line.Close()
		}
	}
}

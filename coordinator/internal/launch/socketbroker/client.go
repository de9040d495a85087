package socketbroker

import (
	"context"
	"net"
	"os"
)

// Line is a child's side.
type Line struct {
	socket   *net.UnixConn
	listener *listener
	cut      chan struct{}
}

// Open takes over the file that the child inherited from Board.AddLine.
func Open(file *os.File) (*Line, error) {
	socket, err := adopt(file)
	if err != nil {
		return nil, err
	}
	l := &Line{socket, newListener(), make(chan struct{})}
	go func() {
		defer close(l.cut)
		for {
			_, end, err := receiveCall(socket)
			if err != nil {
				return
			}
			if end != nil {
				go l.listener.pickUp(end)
			}
		}
	}()
	return l, nil
}

// Listener yields the other children's calls.
func (l *Line) Listener() net.Listener { return l.listener }

// Cut is closed when the parent has closed its board, or died.
func (l *Line) Cut() <-chan struct{} { return l.cut }

// Dial calls another child, or Parent, and waits until it picks up or ctx ends.
func (l *Line) Dial(ctx context.Context, callee int) (net.Conn, error) {
	near, far, err := socketPair()
	if err != nil {
		return nil, err
	}
	// The far end stays open here until it has arrived, because macOS may
	// discard a socket that exists only inside a message.
	defer func() { _ = far.Close() }()
	defer context.AfterFunc(ctx, func() { _ = near.Close() })()
	if err = sendCall(l.socket, callee, far); err == nil {
		_, err = near.Read(make([]byte, 1))
	}
	if err != nil {
		_ = near.Close()
		return nil, err
	}
	return near, nil
}

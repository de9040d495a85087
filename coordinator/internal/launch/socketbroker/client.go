package socketbroker

import (
	"context"
	"net"
	"os"
)

// Client is a child's connection to the broker.
type Client struct {
	socket   *net.UnixConn
	listener *listener
	closed   chan struct{}
}

// Open takes over the file that the child inherited from Broker.AddChild.
func Open(file *os.File) (*Client, error) {
	socket, err := toConn(file)
	if err != nil {
		return nil, err
	}
	c := &Client{socket, newListener(), make(chan struct{})}
	go func() {
		defer close(c.closed)
		for {
			_, end, err := receiveSocket(socket)
			if err != nil {
				return
			}
			if end != nil {
				go c.listener.deliver(end)
			}
		}
	}()
	return c, nil
}

// Listener accepts the connections that other children dial.
func (c *Client) Listener() net.Listener { return c.listener }

// Done is closed when the parent has closed its broker, or died.
func (c *Client) Done() <-chan struct{} { return c.closed }

// Dial connects to another child, or to Parent. It waits until the socket has arrived there, or ctx ends.
func (c *Client) Dial(ctx context.Context, target int) (net.Conn, error) {
	local, remote, err := socketPair()
	if err != nil {
		return nil, err
	}
	// The remote end stays open here until it has arrived, because macOS may
	// discard a socket that exists only inside a message.
	defer func() { _ = remote.Close() }()
	defer context.AfterFunc(ctx, func() { _ = local.Close() })()
	err = sendSocket(c.socket, target, remote)
	if err == nil {
		_, err = local.Read(make([]byte, 1))
	}
	if err != nil {
		_ = local.Close()
		return nil, err
	}
	return local, nil
}

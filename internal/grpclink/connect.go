package grpclink

import (
	"context"
	"crypto/tls"
	"math"
	"net"
	"sync"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/experimental"
	"google.golang.org/grpc/keepalive"

	"github.com/sphaleron-lattice/sphaleron/internal/liveness"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

const (
	windowSize      = 16 << 20
	writeBufferSize = 128 << 10
	readBufferSize  = 128 << 10
	// never turns off gRPC's own timers, which a suspended job would trip.
	never = time.Duration(math.MaxInt64)
)

// Dial returns a link at once, and connects it in the background, within the
// pace's patience. The connection brings its own security: gRPC adds none.
func Dial(connect func(context.Context) (net.Conn, error), pace liveness.Pace) *Link {
	l := newLink(pace)
	go func() {
		if conn, err := connect(l.life); err != nil {
			l.end(err)
		} else if err := l.runClient(conn); err != nil {
			l.fail(err)
		}
	}()
	return l
}

func (l *Link) runClient(conn net.Conn) error {
	context.AfterFunc(l.life, func() { hangUp(conn) })
	unused := make(chan net.Conn, 1)
	unused <- conn
	close(unused)
	client, err := grpc.NewClient("passthrough:///peer",
		grpc.WithContextDialer(func(context.Context, string) (net.Conn, error) {
			if conn, ok := <-unused; ok {
				return conn, nil
			}
			return nil, ErrBroken
		}),
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: backoff.DefaultConfig, MinConnectTimeout: never}),
		grpc.WithDisableRetry(),
		grpc.WithStaticStreamWindowSize(windowSize),
		grpc.WithStaticConnWindowSize(windowSize),
		grpc.WithWriteBufferSize(writeBufferSize),
		grpc.WithReadBufferSize(readBufferSize),
		experimental.WithBufferPool(&readBuffers))
	if err != nil {
		return err
	}
	context.AfterFunc(l.life, func() { _ = client.Close() })
	stream, err := pb.NewLinkClient(client).Open(l.life, grpc.ForceCodecV2(codec{}))
	if err != nil {
		return err
	}
	// Asking for the context stops gRPC from holding on to bodies for a retry.
	stream.Context()
	l.run(stream)
	return nil
}

// hangUp closes conn without TLS's farewell, which waits for a peer that does not read.
func hangUp(conn net.Conn) {
	if secure, ok := conn.(*tls.Conn); ok {
		conn = secure.NetConn()
	}
	_ = conn.Close()
}

// Serve calls accept, on a new goroutine, with each link that is dialled to listener.
// The function that it returns closes the listener and all those links.
func Serve(listener net.Listener, pace liveness.Pace, accept func(*Link)) (stop func()) {
	server := grpc.NewServer(
		grpc.ForceServerCodecV2(codec{}),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: never}),
		grpc.StaticStreamWindowSize(windowSize),
		grpc.StaticConnWindowSize(windowSize),
		grpc.WriteBufferSize(writeBufferSize),
		grpc.ReadBufferSize(readBufferSize),
		experimental.BufferPool(&readBuffers))
	pb.RegisterLinkServer(server, service{pace: pace, accept: accept})
	life, end := context.WithCancel(context.Background())
	go func() { _ = server.Serve(boundListener{listener, life}) }()
	return sync.OnceFunc(func() {
		end()
		_ = listener.Close()
		server.Stop()
	})
}

type service struct {
	pb.UnimplementedLinkServer
	pace   liveness.Pace
	accept func(*Link)
}

func (s service) Open(stream pb.Link_OpenServer) error {
	l := newLink(s.pace)
	go l.run(stream)
	go s.accept(l)
	select {
	case <-l.Done():
	case <-stream.Context().Done():
		l.end(ErrBroken)
	}
	return nil
}

// boundListener hangs up its connections when life ends. Otherwise a caller that
// never finishes its handshake would hold up the server's Stop.
type boundListener struct {
	net.Listener
	life context.Context
}

func (l boundListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	if _, local := conn.(*net.UnixConn); local {
		// gRPC shares read buffers only among bare sockets. These few stay listed until the end.
		context.AfterFunc(l.life, func() { hangUp(conn) })
		return conn, nil
	}
	return boundConn{conn, context.AfterFunc(l.life, func() { hangUp(conn) })}, nil
}

type boundConn struct {
	net.Conn
	unbind func() bool
}

func (c boundConn) Close() error {
	c.unbind()
	hangUp(c.Conn)
	return nil
}

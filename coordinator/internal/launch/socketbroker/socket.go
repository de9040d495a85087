package socketbroker

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"syscall"
)

// socketBufferSize is large enough for a halo to be sent in one write. The system may grant less.
const socketBufferSize = 4 << 20

func socketPair() (local *net.UnixConn, remote *os.File, err error) {
	// Not every system can make a pair that is close-on-exec from the start.
	syscall.ForkLock.RLock()
	pair, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err == nil {
		syscall.CloseOnExec(pair[0])
		syscall.CloseOnExec(pair[1])
	}
	syscall.ForkLock.RUnlock()
	if err != nil {
		return nil, nil, fmt.Errorf("making a socket: %w", err)
	}
	remote = os.NewFile(uintptr(pair[1]), "socket")
	local, err = toConn(os.NewFile(uintptr(pair[0]), "socket"))
	if err != nil {
		_ = remote.Close()
		return nil, nil, err
	}
	return local, remote, nil
}

// toConn turns file into a connection, and closes it.
func toConn(file *os.File) (*net.UnixConn, error) {
	defer func() { _ = file.Close() }()
	conn, err := net.FileConn(file)
	if err != nil {
		return nil, err
	}
	socket, ok := conn.(*net.UnixConn)
	if !ok {
		_ = conn.Close()
		return nil, errors.New("not a unix socket")
	}
	_ = socket.SetWriteBuffer(socketBufferSize)
	return socket, nil
}

// sendSocket sends one end of a socket pair, meant for target, over a control socket.
func sendSocket(control *net.UnixConn, target int, end *os.File) error {
	raw, err := end.SyscallConn()
	if err != nil {
		return err
	}
	// Unlike Fd, Control leaves alone the blocking mode, which all copies of end share.
	var sendErr error
	err = raw.Control(func(fd uintptr) {
		number := binary.LittleEndian.AppendUint32(nil, uint32(target))
		_, _, sendErr = control.WriteMsgUnix(number, syscall.UnixRights(int(fd)), nil)
	})
	return errors.Join(err, sendErr)
}

// receiveSocket waits for the next socket. That is nil if this process has too many files
// open to take it, and the Dial that sent it then fails.
func receiveSocket(control *net.UnixConn) (target int, end *os.File, err error) {
	number, rights := make([]byte, 4), make([]byte, syscall.CmsgSpace(4))
	size, rightsSize, _, _, err := control.ReadMsgUnix(number, rights)
	if err != nil {
		return 0, nil, err
	}
	if size != len(number) {
		return 0, nil, io.ErrUnexpectedEOF
	}
	if messages, _ := syscall.ParseSocketControlMessage(rights[:rightsSize]); len(messages) == 1 {
		if fds, _ := syscall.ParseUnixRights(&messages[0]); len(fds) == 1 {
			end = os.NewFile(uintptr(fds[0]), "socket")
		}
	}
	return int(int32(binary.LittleEndian.Uint32(number))), end, nil
}

// listener is a net.Listener for the sockets that arrive over control sockets.
type listener struct {
	incoming chan net.Conn
	ctx      context.Context
	cancel   context.CancelFunc
}

func newListener() *listener {
	l := &listener{incoming: make(chan net.Conn)}
	l.ctx, l.cancel = context.WithCancel(context.Background())
	return l
}

// deliver tells the dialling process that its socket has arrived, and hands the socket to Accept.
func (l *listener) deliver(end *os.File) {
	conn, err := toConn(end)
	if err != nil {
		return
	}
	// If the dialling process is gone, whoever accepts the connection finds out.
	_, _ = conn.Write([]byte{0})
	select {
	case l.incoming <- conn:
	case <-l.ctx.Done():
		_ = conn.Close()
	}
}

func (l *listener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.incoming:
		return conn, nil
	case <-l.ctx.Done():
		return nil, net.ErrClosed
	}
}

func (l *listener) Close() error {
	l.cancel()
	return nil
}

func (l *listener) Addr() net.Addr { return &net.UnixAddr{Net: "unix"} }

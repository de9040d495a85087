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

// socketBufferSize lets a halo leave in one go. The system may grant less.
const socketBufferSize = 4 << 20

func socketPair() (near *net.UnixConn, far *os.File, err error) {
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
	far = os.NewFile(uintptr(pair[1]), "socket")
	if near, err = adopt(os.NewFile(uintptr(pair[0]), "socket")); err != nil {
		_ = far.Close()
		return nil, nil, err
	}
	return near, far, nil
}

// adopt turns file into a connection, and closes it.
func adopt(file *os.File) (*net.UnixConn, error) {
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

// sendCall sends one end of a connection, meant for callee, along a line.
func sendCall(line *net.UnixConn, callee int, end *os.File) error {
	raw, err := end.SyscallConn()
	if err != nil {
		return err
	}
	// Unlike Fd, Control leaves alone the blocking mode, which all copies of end share.
	var sendErr error
	err = raw.Control(func(fd uintptr) {
		number := binary.LittleEndian.AppendUint32(nil, uint32(callee))
		_, _, sendErr = line.WriteMsgUnix(number, syscall.UnixRights(int(fd)), nil)
	})
	return errors.Join(err, sendErr)
}

// receiveCall waits for the next call. Its end is nil if this process has too
// many files open to take it: the caller then gets no answer, and says so.
func receiveCall(line *net.UnixConn) (callee int, end *os.File, err error) {
	number, control := make([]byte, 4), make([]byte, syscall.CmsgSpace(4))
	size, controlSize, _, _, err := line.ReadMsgUnix(number, control)
	if err != nil {
		return 0, nil, err
	}
	if size != len(number) {
		return 0, nil, io.ErrUnexpectedEOF
	}
	if messages, _ := syscall.ParseSocketControlMessage(control[:controlSize]); len(messages) == 1 {
		if fds, _ := syscall.ParseUnixRights(&messages[0]); len(fds) == 1 {
			end = os.NewFile(uintptr(fds[0]), "socket")
		}
	}
	return int(int32(binary.LittleEndian.Uint32(number))), end, nil
}

// listener is a net.Listener for the calls that arrive along lines.
type listener struct {
	calls chan net.Conn
	life  context.Context
	end   context.CancelFunc
}

func newListener() *listener {
	l := &listener{calls: make(chan net.Conn)}
	l.life, l.end = context.WithCancel(context.Background())
	return l
}

// pickUp tells the caller that end has arrived, and hands it to Accept.
func (l *listener) pickUp(end *os.File) {
	conn, err := adopt(end)
	if err != nil {
		return
	}
	// If the caller is gone, whoever accepts the connection finds out.
	_, _ = conn.Write([]byte{0})
	select {
	case l.calls <- conn:
	case <-l.life.Done():
		_ = conn.Close()
	}
}

func (l *listener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.calls:
		return conn, nil
	case <-l.life.Done():
		return nil, net.ErrClosed
	}
}

func (l *listener) Close() error {
	l.end()
	return nil
}

func (l *listener) Addr() net.Addr { return &net.UnixAddr{Net: "unix"} }

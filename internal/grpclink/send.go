package grpclink

import "google.golang.org/grpc/mem"

// pieceSize keeps a frame in the cache, and lets a slow link show signs of life.
const pieceSize = 256 << 10

// Sending is a message on its way out.
type Sending struct {
	link *Link
	head []byte
	// A small message is encoded at once. A large one lends its body to gRPC.
	encoded  []byte
	body     []byte
	returned loan
}

// loan is a buffer pool in form only: gRPC's Put tells that it is done with a body.
type loan chan struct{}

func (loan) Get(length int) *[]byte { return new(make([]byte, length)) }
func (l loan) Put(*[]byte)          { close(l) }

// Send queues a message, and never blocks. Head and body must not both be empty.
// The head must never change, and the body not until Wait returns or the peer has answered.
func (l *Link) Send(head, body []byte) *Sending {
	s := &Sending{link: l}
	if mem.IsBelowBufferPoolingThreshold(len(body)) {
		s.encoded = append(framePrefix(len(body), head, len(body), len(body)), body...)
	} else {
		s.head, s.body, s.returned = head, body, make(loan)
	}
	l.mutex.Lock()
	l.outbox = append(l.outbox, s)
	l.mutex.Unlock()
	l.wakeSender()
	return s
}

// Wait blocks until the body is the caller's again, the link ends, or cancel is closed.
// It tells whether the first happened.
func (s *Sending) Wait(cancel <-chan struct{}) bool {
	if s.returned != nil {
		select {
		case <-s.returned:
		case <-s.link.Done():
		case <-cancel:
			return false
		}
	}
	return s.link.life.Err() == nil
}

func (l *Link) wakeSender() {
	select {
	case l.wake <- struct{}{}:
	default:
	}
}

// run sends over stream until the link ends. Woken with nothing to send, it sends a heartbeat.
func (l *Link) run(stream stream) {
	l.stream = stream
	close(l.opened)
	var batch []*Sending
	for {
		select {
		case <-l.Done():
			return
		case <-l.wake:
		}
		l.mutex.Lock()
		batch, l.outbox = l.outbox, batch[:0]
		l.mutex.Unlock()
		// A failed stream is left to the receiver, which first reads the peer's last words.
		if len(batch) == 0 && stream.SendMsg(mem.BufferSlice(nil)) != nil {
			return
		}
		for _, s := range batch {
			if s.write(stream) != nil {
				return
			}
		}
		clear(batch)
	}
}

func (s *Sending) write(stream stream) error {
	if s.encoded != nil {
		return stream.SendMsg(mem.BufferSlice{mem.SliceBuffer(s.encoded)})
	}
	body := mem.NewBuffer(&s.body, s.returned)
	defer body.Free()
	size, head := len(s.body), s.head
	for start := 0; start < len(s.body); start += pieceSize {
		end := min(start+pieceSize, len(s.body))
		prefix := mem.SliceBuffer(framePrefix(size, head, end-start, 0))
		if err := stream.SendMsg(mem.BufferSlice{prefix, body.Slice(start, end)}); err != nil {
			return err
		}
		size, head = 0, nil
	}
	return nil
}

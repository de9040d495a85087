package launch

import (
	"encoding/binary"

	"github.com/sphaleron-lattice/sphaleron/halo"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

const (
	// Each message starts with a header of fixed size. It holds the lengths of the head and
	// of the plane, and then as much of the head as fits.
	headerSize  = 256
	lengthsSize = 16
)

// controlChannel carries the messages between the coordinator and its workers over MPI,
// where a receiver must know the length of what it receives.
type controlChannel struct{ transport halo.Transport }

func (c controlChannel) send(to int, content encodedMessage) []halo.Pending {
	header := make([]byte, headerSize)
	binary.LittleEndian.PutUint64(header, uint64(len(content.head)))
	binary.LittleEndian.PutUint64(header[8:], uint64(len(content.plane)))
	inHeader := copy(header[lengthsSize:], content.head)
	var sends []halo.Pending
	for _, part := range [][]byte{header, content.head[inHeader:], content.plane} {
		if len(part) > 0 {
			sends = append(sends, c.transport.Send(to, part))
		}
	}
	return sends
}

// broadcast sends to the ranks first … end−1, and waits until all sends have ended.
func (c controlChannel) broadcast(first, end int, content encodedMessage) error {
	var sends []halo.Pending
	for rank := first; rank < end; rank++ {
		sends = append(sends, c.send(rank, content)...)
	}
	return waitAll(sends)
}

func (c controlChannel) receive(from int, planes *planeBuffer) (*pb.TeamNote, error) {
	header := make([]byte, headerSize)
	if err := c.transport.Receive(from, header).Wait(); err != nil {
		return nil, err
	}
	content := encodedMessage{head: make([]byte, binary.LittleEndian.Uint64(header))}
	if size := binary.LittleEndian.Uint64(header[8:]); size > 0 {
		content.plane = planes.take(int(size))
	}
	inHeader := copy(content.head, header[lengthsSize:])
	for _, part := range [][]byte{content.head[inHeader:], content.plane} {
		if len(part) > 0 {
			if err := c.transport.Receive(from, part).Wait(); err != nil {
				return nil, err
			}
		}
	}
	return content.decode()
}

func waitAll(messages []halo.Pending) error {
	for _, message := range messages {
		if err := message.Wait(); err != nil {
			return err
		}
	}
	return nil
}

package launch

import (
	"encoding/binary"

	"github.com/sphaleron-lattice/sphaleron/halo"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

const (
	// An envelope holds the sizes of a parcel's head and plane, and the head if it fits.
	envelopeSize  = 256
	envelopeSizes = 16
)

// post carries parcels over a transport whose receiver must know each message's length.
type post struct{ transport halo.Transport }

func (p post) send(to int, content parcel) []halo.Pending {
	envelope := make([]byte, envelopeSize)
	binary.LittleEndian.PutUint64(envelope, uint64(len(content.head)))
	binary.LittleEndian.PutUint64(envelope[8:], uint64(len(content.plane)))
	enclosed := copy(envelope[envelopeSizes:], content.head)
	var sends []halo.Pending
	for _, part := range [][]byte{envelope, content.head[enclosed:], content.plane} {
		if len(part) > 0 {
			sends = append(sends, p.transport.Send(to, part))
		}
	}
	return sends
}

// broadcast sends to the ranks first … end−1, and waits until the parcel has left.
func (p post) broadcast(first, end int, content parcel) error {
	var sends []halo.Pending
	for rank := first; rank < end; rank++ {
		sends = append(sends, p.send(rank, content)...)
	}
	return waitAll(sends)
}

func (p post) receive(from int, planes *planeBuffer) (*pb.TeamNote, error) {
	envelope := make([]byte, envelopeSize)
	if err := p.transport.Receive(from, envelope).Wait(); err != nil {
		return nil, err
	}
	content := parcel{head: make([]byte, binary.LittleEndian.Uint64(envelope))}
	if size := binary.LittleEndian.Uint64(envelope[8:]); size > 0 {
		content.plane = planes.take(int(size))
	}
	enclosed := copy(content.head, envelope[envelopeSizes:])
	for _, part := range [][]byte{content.head[enclosed:], content.plane} {
		if len(part) > 0 {
			if err := p.transport.Receive(from, part).Wait(); err != nil {
				return nil, err
			}
		}
	}
	return content.unpack()
}

func waitAll(messages []halo.Pending) error {
	for _, message := range messages {
		if err := message.Wait(); err != nil {
			return err
		}
	}
	return nil
}

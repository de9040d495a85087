package launch

import (
	"errors"
	"fmt"

	"github.com/sphaleron-lattice/sphaleron/internal/workers"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// crew is a full set of workers reached over gRPC, whoever started them.
type crew struct {
	lobby   *lobby
	members []*member
	// lost describes the loss of a member.
	lost    func(m *member, cause error) *workers.LostError
	latest  span
	failure error
}

// newCrew ranks the members in the order given, and tells them.
func newCrew(l *lobby, members []*member, lost func(*member, error) *workers.LostError) *crew {
	close(l.full)
	addresses := make([]string, len(members))
	for rank, m := range members {
		m.rank, addresses[rank] = rank, m.hello.GetAddress()
	}
	for rank, m := range members {
		welcomeParcel(&pb.TeamNote_Welcome{Rank: int32(rank), Addresses: addresses}).sendOn(m.link)
	}
	return &crew{lobby: l, members: members, lost: lost}
}

func (c *crew) Size() int         { return len(c.members) }
func (c *crew) Transport() string { return "grpc" }

func (c *crew) Hosts() []string {
	hosts := make([]string, len(c.members))
	for rank, m := range c.members {
		hosts[rank] = m.hello.GetHost()
	}
	return hosts
}

func (c *crew) Call(first, count int, req *pb.Request) ([]*pb.Reply, error) {
	if c.failure != nil {
		return nil, c.failure
	}
	if err := workers.CheckRanks(first, count, c.Size()); err != nil {
		return nil, err
	}
	request, err := requestParcel(req)
	if err != nil {
		return nil, err
	}
	c.latest.moveTo(span{first, count}, func(rank int) { c.members[rank].planes.release() })
	for _, m := range c.members[first : first+count] {
		request.sendOn(m.link)
	}
	replies := make([]*pb.Reply, count)
	for range count {
		e := <-c.lobby.events
		reply, i := e.note.GetReply(), e.from.rank-first
		if reply == nil || !c.latest.holds(e.from.rank) || replies[i] != nil {
			c.failure = c.diagnose(e)
			return nil, c.failure
		}
		replies[i] = reply
	}
	return replies, nil
}

// diagnose finds the cause of an event that is not an awaited reply.
func (c *crew) diagnose(e event) error {
	report := e.note.GetFault()
	switch {
	case e.err != nil:
		return c.lost(e.from, e.err)
	case report == nil:
		return c.lost(e.from, errors.New("it sent a message out of turn"))
	case report.Peer == nil || uint(report.GetPeer()) >= uint(c.Size()):
		return workers.HandlerError(e.from.rank, e.from.hello.GetHost(), errors.New(report.GetCause()))
	}
	// One worker has lost another. If that one answers, the way between them is at
	// fault. If not, its own link ends in bounded time, and tells the true cause.
	witness, suspect := e.from, c.members[report.GetPeer()]
	probeParcel().sendOn(suspect.link)
	for {
		if e := <-c.lobby.events; e.err != nil {
			return c.lost(e.from, e.err)
		} else if e.from == suspect && e.note.GetProbe() {
			return c.lost(suspect, fmt.Errorf("it answers the coordinator, but worker %d on %s cannot reach it: %s",
				witness.rank, witness.hello.GetHost(), report.GetCause()))
		}
	}
}

package launch

import (
	"context"
	"fmt"
	"net"
	"time"

	"github.com/sphaleron-lattice/sphaleron/internal/grpclink"
	"github.com/sphaleron-lattice/sphaleron/internal/liveness"
	"github.com/sphaleron-lattice/sphaleron/internal/workers"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// partingTime is how long a worker gets to act on a goodbye.
const partingTime = 2 * time.Second

// member is a worker at the other end of a link.
type member struct {
	link   *grpclink.Link
	hello  *pb.TeamNote_Hello
	rank   int
	planes planeBuffer
}

// event is a note from a member, or the end of its link.
type event struct {
	from *member
	note *pb.TeamNote
	err  error
}

// lobby takes the workers' calls: it turns away those that do not fit, and
// passes on the others, and all that they say.
type lobby struct {
	size        int
	arrivals    chan *member
	events      chan event
	full        chan struct{}
	life        context.Context
	end         context.CancelFunc
	stopServing func()
}

func openLobby(listener net.Listener, size int, timeout time.Duration) *lobby {
	l := &lobby{size: size, arrivals: make(chan *member), events: make(chan event, 4*size), full: make(chan struct{})}
	l.life, l.end = context.WithCancel(context.Background())
	l.stopServing = grpclink.Serve(listener, liveness.CoordinatorPace(timeout), l.attend)
	return l
}

func (l *lobby) close() {
	l.end()
	l.stopServing()
}

func (l *lobby) attend(link *grpclink.Link) {
	defer link.Close()
	m := &member{link: link}
	note, err := receiveNote(link, &m.planes)
	if err != nil {
		return
	}
	m.hello = note.GetHello()
	if err := l.admit(m); err != nil {
		goodbyeParcel(fmt.Errorf("turned away: %w", err)).sendOn(link)
		// Hanging up first could lose the goodbye.
		_, _ = link.NextFrame()
		return
	}
	for err == nil {
		note, err = receiveNote(link, &m.planes)
		select {
		case l.events <- event{m, note, err}:
		case <-l.life.Done():
		}
	}
}

func (l *lobby) admit(m *member) error {
	if err := checkHello(m.hello); err != nil {
		return err
	}
	select {
	case l.arrivals <- m:
		return nil
	case <-l.full:
		return fmt.Errorf("the run already has its %d workers: start fewer, or give the coordinator a larger --workers", l.size)
	case <-l.life.Done():
		return workers.ErrClosed
	}
}

// dismiss says goodbye to the members, waits briefly for them to hang up, and closes the lobby.
func (l *lobby) dismiss(members []*member, reason error) {
	l.end()
	goodbye := goodbyeParcel(reason)
	for _, m := range members {
		goodbye.sendOn(m.link)
	}
	patience, cancel := context.WithTimeout(context.Background(), partingTime)
	defer cancel()
	for _, m := range members {
		select {
		case <-m.link.Done():
		case <-patience.Done():
		}
	}
	l.close()
}

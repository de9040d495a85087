package launch

import (
	"errors"
	"slices"
	"time"

	"github.com/sphaleron-lattice/sphaleron/internal/liveness"
	"github.com/sphaleron-lattice/sphaleron/internal/workers"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Pool gives every rank a fresh handler, and returns them as a pool. Only rank 0
// calls it, and holds one pool at a time. A hung rank is noticed within timeout.
func (j *Job) Pool(newHandler workers.NewHandler, timeout time.Duration) (workers.Pool, error) {
	spareProcessor()
	timeout = orDefault(timeout)
	t := &ranks{job: j, planes: make([]planeBuffer, j.Size())}
	if err := j.post.broadcast(1, j.Size(), welcomeParcel(&pb.TeamNote_Welcome{TimeoutNanoseconds: int64(timeout)})); err != nil {
		return nil, t.diagnose(err)
	}
	j.world.SetTimeout(timeout)
	t.handler = newHandler(j.world)
	return t, nil
}

// ranks is the pool of an MPI job.
type ranks struct {
	job     *Job
	handler workers.Handler
	planes  []planeBuffer
	latest  span
	failure error
}

func (t *ranks) Size() int         { return t.job.Size() }
func (t *ranks) Transport() string { return "mpi" }
func (t *ranks) Hosts() []string   { return slices.Clone(t.job.hosts) }

func (t *ranks) Call(first, count int, req *pb.Request) ([]*pb.Reply, error) {
	if t.failure != nil {
		return nil, t.failure
	}
	if err := workers.CheckRanks(first, count, t.Size()); err != nil {
		return nil, err
	}
	request, err := requestParcel(req)
	if err != nil {
		return nil, err
	}
	t.latest.moveTo(span{first, count}, func(rank int) { t.planes[rank].release() })
	replies, err := t.call(req, request)
	if err != nil {
		t.failure = t.diagnose(err)
		return nil, t.failure
	}
	return replies, nil
}

func (t *ranks) call(req *pb.Request, request parcel) ([]*pb.Reply, error) {
	first, end := t.latest.first, t.latest.first+t.latest.count
	if err := t.job.world.Err(); err != nil {
		return nil, err
	}
	if err := t.job.post.broadcast(max(first, 1), end, request); err != nil {
		return nil, err
	}
	replies := make([]*pb.Reply, 0, end-first)
	if first == 0 {
		reply, err := t.handler.Handle(req)
		if err != nil {
			return nil, err
		}
		replies = append(replies, reply)
	}
	for rank := max(first, 1); rank < end; rank++ {
		note, err := t.job.post.receive(rank, &t.planes[rank])
		if err != nil {
			return nil, err
		}
		replies = append(replies, note.GetReply())
	}
	return replies, nil
}

// diagnose names the job's first failure, of which err may be a mere consequence.
func (t *ranks) diagnose(err error) error {
	t.job.world.Fail(err)
	err, hosts := t.job.world.Err(), t.job.hosts
	if lost, ok := errors.AsType[*liveness.PeerError](err); ok {
		return &workers.LostError{Rank: lost.Rank, Host: hosts[lost.Rank], Cause: lost.Cause.Error()}
	}
	if remote, ok := errors.AsType[*liveness.RemoteError](err); ok {
		return workers.HandlerError(remote.Rank, hosts[remote.Rank], errors.New(remote.Text))
	}
	return workers.HandlerError(0, hosts[0], err)
}

func (t *ranks) Restart() error {
	return errors.New("MPI ranks cannot be replaced: launch the job again, and resume the run")
}

// Close leaves the ranks waiting, for another pool or for Finish.
func (t *ranks) Close() error {
	t.failure, t.handler = workers.ErrClosed, nil
	return nil
}

// Package crew is the coordinator's view of a team as one lattice. It cuts the lattice,
// sends each step to the ranks that hold it, sums their planes, and moves fields a plane
// at a time, so that the coordinator never holds more than that.
package crew

import (
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/team"
	"github.com/sphaleron-lattice/sphaleron/halo"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/wire"
	"github.com/sphaleron-lattice/sphaleron/node"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// NewWorker is the handler that every rank runs.
func NewWorker(transport halo.Transport) team.Handler { return node.NewWorker(transport) }

// Crew is a team at work.
type Crew struct {
	Team team.Team
	Resources
	// Model is the open lattice, and Slabs its cut.
	Model model.Model
	Slabs halo.Slabs
	// Work counts up with every step; the caller may set it.
	Work Work

	sharesHost bool
}

// New asks the workers what they have. Threads of 0 shares out the cores, and an empty kernel picks the fastest.
func New(t team.Team, threads int, kernel string) (*Crew, error) {
	replies, err := t.Call(0, t.Size(), &pb.Request{Step: &pb.Request_Describe{}})
	if err != nil {
		return nil, err
	}
	var machines []*pb.Machine
	for _, reply := range replies {
		machines = append(machines, reply.GetMachine())
	}
	resources, err := share(t.Hosts(), machines, threads, kernel)
	return &Crew{Team: t, Resources: resources, sharesHost: resources.allHere()}, err
}

func (c *Crew) opening(m model.Model) *pb.Open {
	c.Model, c.Slabs = m, c.Cut(m.N)
	return &pb.Open{Model: wire.FromModel(m), Ranks: int32(c.Slabs.Ranks), Threads: int32(c.Threads), Kernel: c.Kernel}
}

// Open replaces the lattice by one whose field is yet to be set. Workers beyond its planes stay idle.
func (c *Crew) Open(m model.Model) error {
	_, err := c.Team.Call(0, c.Team.Size(), &pb.Request{Step: &pb.Request_Open{Open: c.opening(m)}})
	return err
}

// Outcome is the workers' replies as one: rank 0's, with all ranks' sums, sections and violations.
type Outcome = pb.Reply

// Step runs a collective step on the open lattice.
func (c *Crew) Step(request *pb.Request) (*Outcome, error) { return c.call(c.Slabs.Ranks, request) }

// Retune changes the couplings.
func (c *Crew) Retune(m model.Model) (*Outcome, error) {
	c.Model = m
	return c.Step(&pb.Request{Step: &pb.Request_Retune{Retune: wire.FromModel(m)}})
}

// Resize carries the field to other extents: embedded around center, or interpolated if that is nil.
func (c *Crew) Resize(m model.Model, center []float64) (*Outcome, error) {
	resize := &pb.Resize{To: c.opening(m), Embed: center != nil, Center: center}
	return c.call(c.Team.Size(), &pb.Request{Step: &pb.Request_Resize{Resize: resize}})
}

func (c *Crew) call(ranks int, request *pb.Request) (*Outcome, error) {
	replies, err := c.Team.Call(0, ranks, request)
	if err != nil {
		return nil, err
	}
	c.Work.add(replies[:c.Slabs.Ranks])
	outcome := replies[0]
	for _, reply := range replies[1:] {
		outcome.Sums = append(outcome.Sums, reply.GetSums()...)
		outcome.Violations += reply.GetViolations()
		if section := outcome.GetSection(); section != nil {
			section.Density = append(section.Density, reply.GetSection().GetDensity()...)
			section.Rho = append(section.Rho, reply.GetSection().GetRho()...)
		}
	}
	return outcome, nil
}

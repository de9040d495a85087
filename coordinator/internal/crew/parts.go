package crew

import (
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/sph"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/raw"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Part names something that the workers hold: the Field, its Backup, or a Mode.
type Part struct {
	of   pb.Plane_Of
	mode int
}

// The parts that are made of sites.
var (
	Field  = Part{of: pb.Plane_OF_FIELD}
	Backup = Part{of: pb.Plane_OF_BACKUP}
)

// Mode is a part that is made of variations.
func Mode(index int) Part { return Part{pb.Plane_OF_MODE, index} }

func (p Part) plane(z int) *pb.Plane { return &pb.Plane{Of: p.of, Mode: int32(p.mode), Z: int32(z)} }

// Reader returns a function that fetches a part's plane z, which lasts until the crew's next call.
func Reader[T model.Site | model.Variation](c *Crew, part Part) func(z int) ([]T, error) {
	return func(z int) ([]T, error) {
		replies, err := c.Team.Call(c.Slabs.Owner(z), 1, &pb.Request{Step: &pb.Request_ReadPlane{ReadPlane: part.plane(z)}})
		if err != nil {
			return nil, err
		}
		return raw.View[T](replies[0].GetPlane()), nil
	}
}

// Write sets a part from a function that fills each plane.
func Write[T model.Site | model.Variation](c *Crew, part Part, fill func(z int, plane []T) error) error {
	plane := make([]T, c.Model.N.Plane())
	for z := range c.Model.N[2] {
		if err := fill(z, plane); err != nil {
			return err
		}
		request := &pb.Request{Plane: raw.Bytes(plane), Step: &pb.Request_WritePlane{WritePlane: part.plane(z)}}
		if _, err := c.Team.Call(c.Slabs.Owner(z), 1, request); err != nil {
			return err
		}
	}
	return nil
}

// Store has the workers write a part into a file themselves, and returns the planes' digests. It returns
// none if one of them could not, or if one is on another host, whose cache of the file is not ours.
func (c *Crew) Store(part Part, place sph.Place) ([]uint64, error) {
	if !c.sharesHost {
		return nil, nil
	}
	store := &pb.Store{
		Of: part.of, Mode: int32(part.mode), Path: []byte(place.Path),
		Mark: place.Mark, MarkOffset: place.MarkOffset, Offset: place.Offset, Stride: place.Stride,
	}
	replies, err := c.Team.Call(0, c.Slabs.Ranks, &pb.Request{Step: &pb.Request_Store{Store: store}})
	var digests []uint64
	for _, reply := range replies {
		digests = append(digests, reply.GetDigests()...)
	}
	if len(digests) != c.Model.N[2] {
		return nil, err
	}
	return digests, nil
}

// Package wire converts between the model's types and the messages of package proto.
package wire

import (
	"errors"
	"fmt"
	"math"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// FromModel returns the message for m.
func FromModel(m model.Model) *pb.Model {
	return &pb.Model{N: []int32{int32(m.N[0]), int32(m.N[1]), int32(m.N[2])}, Mh: float64(m.MH), Amw: m.A}
}

// ToModel returns the model of a message, if it is a valid one.
func ToModel(message *pb.Model) (model.Model, error) {
	m := model.Model{MH: model.Mass(message.GetMh()), A: message.GetAmw()}
	if len(message.GetN()) != model.Dims || !(m.A > 0) || math.IsInf(m.A, 0) {
		return m, fmt.Errorf("%v is not a model", message)
	}
	for axis, extent := range message.GetN() {
		m.N[axis] = int(extent)
	}
	return m, errors.Join(m.N.Check(), m.MH.Check())
}

// Totals are the measures of a whole field.
type Totals struct {
	// Energy is in M_W/α_W, and SHat in M_W³/α_W.
	Energy float64 `json:"energy"`
	SHat   float64 `json:"s_hat"`
	// MaxResidual is the largest equation of motion over a³, which has a continuum limit.
	MaxResidual float64 `json:"max_residual"`
}

// Total adds the planes' sums in order. The weight is f, that of the scalar's equation in Ŝ.
func Total(m model.Model, planes []*pb.Sums, weight float64) Totals {
	var energy, links, scalar, peak float64
	for _, plane := range planes {
		energy, links, scalar = energy+plane.GetEnergy(), links+plane.GetLinks(), scalar+plane.GetScalar()
		peak = max(peak, plane.GetPeak())
	}
	return Totals{m.Energy(energy), m.SHat(links + weight*scalar), math.Sqrt(peak) / (m.A * m.A * m.A)}
}

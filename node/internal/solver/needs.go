package solver

import (
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/kernels"
)

// Needs tells which steps a run will take.
type Needs struct {
	Newton, Cooling, SmoothGauge, Backup bool
	// Modes is the most that are kept at once.
	Modes int
}

// Footprint counts the arrays that the steps in this package take.
func (n Needs) Footprint(m model.Model) kernels.Footprint {
	// The field, the one that replaces it, and the gradient.
	f := kernels.Footprint{Fields: 2, Vectors: 1, Cooler: n.Cooling}
	if n.Backup {
		f.Fields++
	}
	if n.SmoothGauge {
		f.Vectors, f.Wides, f.Masses = 4, 1, 1
	}
	if n.Newton || n.Modes > 0 {
		f.Rounded, f.Masses = 1, 1
		if hasHeavyHiggs(m) {
			f.Masses = 2
		}
	}
	if n.Newton {
		f.Vectors = 7
	}
	if n.Modes > 0 {
		f.Vectors, f.Wides = max(f.Vectors, n.Modes+6), 2
	}
	return f
}

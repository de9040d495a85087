package formula

import (
	"iter"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/vec"
)

// potentialTerm is V = c₂s² + c₃s³ + …, for s = |Φ|² − v². The factors are those of a theory.Potential.
type potentialTerm struct{}

// excess is s.
func (k *kernel) excess(x site) realDual {
	s := k.higgs(x).norm2()
	s.value = s.value.Sub(k.vSquared)
	return s
}

// potentialSeries is w(2)c₂ + w(3)c₃s + …, by Horner's rule.
func (k *kernel) potentialSeries(s realDual, w func(power float64) float64) realDual {
	var sum realDual
	for i := theory.PotentialTerms - 1; i >= 0; i-- {
		sum = sum.mul(s)
		sum.value = sum.value.Add(k.Scalar(abi.Potential + i).Times(w(float64(i + 2))))
	}
	return sum
}

func (potentialTerm) energy(k *kernel, _ octant) vec.Value {
	s := k.excess(here)
	return k.potentialSeries(s, func(float64) float64 { return 1 }).mul(s).mul(s).value
}

func (potentialTerm) staples(*kernel, site, step) iter.Seq[staple] { return noStaples }

// The force is Φ dV/ds.
func (potentialTerm) higgsForce(k *kernel, x site) dual {
	s := k.excess(x)
	slope := k.potentialSeries(s, func(power float64) float64 { return power }).mul(s)
	return k.higgs(x).times(slope)
}

func (potentialTerm) phaseForce(*kernel, int) realDual { return realDual{} }

package solve

import (
	"math"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// The largest steps of a continuation, in the logarithm of the spacing and in massCoordinate.
// The solution changes little enough over these for every method to follow it.
const (
	spacingStep = 0.12
	massStep    = 0.4
)

// Begin is the state of a run that has not yet taken a step.
func Begin(spec Spec) State {
	todo := []Stage{{Task: taskStart}}
	from := spec.Model
	if source := spec.Source; source != nil {
		if from = source.Model; from.N != spec.Model.N {
			resized := model.Model{N: spec.Model.N, MH: from.MH, A: from.A}
			if !source.Embed {
				resized.A = from.ML() / float64(resized.N[0])
			}
			from, todo = resized, append(todo, Stage{Task: taskResize, Model: &resized})
		}
	}
	steps := continuation(from, spec)
	for i := range steps {
		if i > 0 {
			todo = append(todo, Stage{Task: taskApproach})
		}
		todo = append(todo, Stage{Task: taskRetune, Model: &steps[i]})
	}
	if spec.Precool > 0 {
		todo = append(todo, Stage{Task: taskPrecool})
	}
	if spec.Pin > 0 {
		todo = append(todo, Stage{Task: taskPinned})
	}
	return State{Todo: append(todo, Stage{Task: taskConverge}, Stage{Task: taskJudge})}
}

// massCoordinate grows like log r for a light Higgs, and reaches 0 at r = ∞.
func massCoordinate(r model.Mass) float64 { return -math.Log1p(8 / float64(r)) }

// continuation lists the couplings that lead from a model to the run's, which is the last.
func continuation(from model.Model, spec Spec) []model.Model {
	to := spec.Model
	if from == to {
		return nil
	}
	stretch, shift := math.Log(to.A/from.A), massCoordinate(to.MH)-massCoordinate(from.MH)
	count := spec.Source.Steps
	if count == 0 && spec.Method != Cooling {
		count = int(math.Ceil(max(math.Abs(stretch)/spacingStep, math.Abs(shift)/massStep)))
	}
	var steps []model.Model
	for i := 1; i < count; i++ {
		share := float64(i) / float64(count)
		step := model.Model{N: to.N, MH: from.MH, A: from.A * math.Exp(share*stretch)}
		if shift != 0 {
			step.MH = model.Mass(8 / math.Expm1(-massCoordinate(from.MH)-share*shift))
		}
		if step.MH.Check() != nil {
			step.MH = to.MH
		}
		steps = append(steps, step)
	}
	return append(steps, to)
}

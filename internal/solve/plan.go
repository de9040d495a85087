package solve

import "github.com/sphaleron-lattice/sphaleron/internal/theory"

// Begin is the state of a run that has not yet taken a step.
func Begin(spec Spec) State {
	todo := []Stage{{Task: TaskStart}}
	from := spec.Model
	if source := spec.Source; source != nil {
		from = source.Model
		if from.N != spec.Model.N {
			resized := theory.Model{N: spec.Model.N, Theory: from.Theory, A: from.A}
			if !source.Embed {
				resized.A = from.ML() / float64(resized.N[0])
			}
			from, todo = resized, append(todo, Stage{Task: TaskResize, Model: &resized})
		}
	}
	steps := continuation(from, spec)
	for i := range steps {
		if i > 0 {
			todo = append(todo, Stage{Task: TaskApproach})
		}
		todo = append(todo, Stage{Task: TaskRetune, Model: &steps[i]})
	}
	if spec.Precool > 0 {
		todo = append(todo, Stage{Task: TaskPrecool})
	}
	if spec.Pin > 0 {
		todo = append(todo, Stage{Task: TaskPinned})
	}
	return State{Todo: append(todo, Stage{Task: TaskConverge}, Stage{Task: TaskJudge})}
}

// continuation lists the couplings that lead from a model to the run's, which is the last.
func continuation(from theory.Model, spec Spec) []theory.Model {
	to := spec.Model
	if from == to {
		return nil
	}
	count := spec.Source.Steps
	if count == 0 && spec.Method != Cooling {
		count = from.StepsTo(to)
	}
	var steps []theory.Model
	for i := 1; i < count; i++ {
		steps = append(steps, from.Towards(to, float64(i)/float64(count)))
	}
	return append(steps, to)
}

package run

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/atomicfile"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/crew"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/solve"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/sph"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/version"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/wire"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Result is result.json. docs/commands.md explains the keys, which users' scripts rely on.
type Result struct {
	wire.Totals
	EnergyTeV float64 `json:"energy_tev"`
	Units
	// RadialEnergy is that of the continuum's lowest spherical saddle, or nil if it could not be found.
	RadialEnergy *float64 `json:"radial_energy"`

	Converged bool         `json:"converged"`
	EndedBy   solve.Ending `json:"ended_by"`
	ExitCode  int          `json:"exit_code"`
	Kind      solve.Kind   `json:"kind"`
	// NegativeModes is nil if they were not counted.
	NegativeModes *int      `json:"negative_modes"`
	Omega2        []float64 `json:"omega2"`
	Omega2Unitary *float64  `json:"omega2_unitary,omitempty"`

	Parameters
	Method solve.Method `json:"method"`

	Iterations int `json:"iterations"`
	crew.Work
	Seconds   float64 `json:"seconds"`
	Workers   int     `json:"workers"`
	Threads   int     `json:"threads"`
	Transport string  `json:"transport"`
	Kernel    string  `json:"kernel"`
	Version   string  `json:"version"`

	FieldChecksum string   `json:"field_checksum"`
	Warnings      []string `json:"warnings"`

	// DeltaNCS and Points are the barrier, if that was asked for and there is one.
	DeltaNCS *float64          `json:"delta_ncs,omitempty"`
	Points   []solve.PathPoint `json:"points,omitempty"`
}

// Parameters are a model as the output shows it.
type Parameters struct {
	model.Model
	ML     float64 `json:"ml"`
	Kappa  float64 `json:"kappa"`
	Lambda float64 `json:"lambda"`
	V      float64 `json:"v"`
}

// ParametersOf adds the couplings to a model.
func ParametersOf(m model.Model) Parameters {
	return Parameters{m, m.ML(), m.Kappa(), m.Lambda(), m.V()}
}

// resultFiles are written at the end, the result itself last.
var resultFiles = []string{folder.ResultFile, profileFile, PathFile, BarrierFigure + ".png", BarrierFigure + ".svg", BarrierFigure + ".pdf"}

// Files lists all that a run may leave in its folder.
func Files() []string {
	return append([]string{FieldFile, atomicfile.Previous(FieldFile), FieldFile + ".damaged", HistoryFile}, resultFiles...)
}

// Finished returns the result of a task that has nothing left to do within its limits, or else nil.
func Finished(task Task) (*Result, error) {
	result, err := folder.ReadJSON[*Result](task.Folder, folder.ResultFile)
	if errors.Is(err, fs.ErrNotExist) || exit.Code(err) == exit.BadInput {
		// The checkpoint holds all that it takes to write the result again.
		return nil, nil
	}
	if err != nil || result == nil || result.ExitCode == exit.Stopped {
		return nil, err
	}
	if result.EndedBy == solve.ByLimit && (result.Iterations < task.Spec.MaxIterations || task.Spec.MetBy(result.Totals) != "") {
		return nil, nil
	}
	if result.EndedBy.Converged() && task.Spec.MetBy(result.Totals) == "" {
		return nil, nil
	}
	result.compare()
	if task.DropField {
		return result, nil
	}
	file, record, err := openCheckpoint(task.Folder.File(FieldFile), task.Spec)
	if err != nil {
		return nil, nil
	}
	otherCriterion := result.EndedBy.Converged() && task.Spec.MetBy(result.Totals) != result.EndedBy
	if otherCriterion || task.Spec.Reopens(&record.State, record.Spec.Limits) || task.Spec.Require != record.Spec.Require {
		return nil, file.Close()
	}
	return result, file.Close()
}

// finish writes the last checkpoint, the figures and the result.
func (r *runner) finish() (*Result, error) {
	checksum, err := r.lastCheckpoint()
	if err != nil {
		return nil, err
	}
	m := r.machine
	if !m.Finished() {
		if err := m.Observe(); err != nil {
			return nil, err
		}
	}
	result := r.result(checksum)
	// A stopped job may have only seconds left.
	if r.Point == "" && result.ExitCode != exit.Stopped {
		if err := r.draw(result); err != nil {
			return nil, err
		}
	}
	result.Work, result.Seconds = r.Crew.Work, r.seconds()
	if err := folder.WriteJSON(r.Folder, folder.ResultFile, result); err != nil {
		return nil, err
	}
	if r.DropField && m.Finished() {
		err = r.Folder.Remove(FieldFile, atomicfile.Previous(FieldFile))
	}
	return result, err
}

func (r *runner) lastCheckpoint() (string, error) {
	if !r.DropField || !r.machine.Finished() {
		// The file's pages in the cache can then take the place of the workspace.
		if _, err := r.Crew.Step(&pb.Request{Step: &pb.Request_Trim{}}); err != nil {
			return "", err
		}
		return r.checkpoint()
	}
	defer r.timeIO(time.Now())
	if err := r.history.sync(); err != nil {
		return "", err
	}
	return sph.Checksum(r.Crew.Model.N, crew.Reader[model.Site](r.Crew, crew.Field))
}

func (r *runner) result(checksum string) *Result {
	m := r.machine
	result := &Result{
		Totals: m.Totals, EnergyTeV: m.Totals.Energy * model.TeV, EndedBy: m.Ending, Kind: m.Kind,
		Omega2: []float64{}, Omega2Unitary: m.Omega2Unitary, Points: m.Path(),
		Parameters: ParametersOf(r.Crew.Model), Method: r.Spec.Method, Iterations: m.Iteration,
		Workers: r.Crew.Slabs.Ranks, Threads: r.Crew.Threads, Transport: r.Crew.Team.Transport(), Kernel: r.Crew.Kernel,
		Version: version.String(), FieldChecksum: checksum,
		Warnings: append([]string{}, slices.Concat(r.Spec.Warnings(), m.Warnings())...),
	}
	if m.Certificate != nil {
		result.NegativeModes, result.Omega2 = &m.Certificate.Negative, append(result.Omega2, m.Certificate.Omega2...)
	}
	if len(result.Points) > 0 {
		result.DeltaNCS = &result.Points[len(result.Points)-1].NCS
	}
	stop, _ := errors.AsType[Stop](context.Cause(r.Stop))
	switch {
	case m.Exhausted():
		result.EndedBy, result.ExitCode = solve.ByLimit, exit.NotConverged
	case !m.Finished():
		result.EndedBy, result.ExitCode = stop.Ending, exit.Stopped
	case !m.Ending.Converged(), m.Kind == solve.Vacuum && r.Spec.Method != solve.Cooling, r.Spec.Barrier && !m.ReachedVacua():
		result.ExitCode = exit.NotConverged
	case !result.fulfils(r.Spec.Require):
		result.ExitCode = exit.NotConverged
	default:
		result.Converged = true
	}
	result.compare()
	// A scan's points are coarse on purpose.
	if r.Point == "" {
		result.Warnings = append(result.Warnings, result.continuumWarnings()...)
	}
	return result
}

// fulfils reports whether the solution is of the required kind, if there is one, with exactly one negative mode.
func (r *Result) fulfils(required solve.Kind) bool {
	return required == "" || r.Kind == required && r.NegativeModes != nil && *r.NegativeModes == 1 && !solve.CountInDoubt(r.Warnings)
}

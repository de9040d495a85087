package run

import (
	"bytes"
	"fmt"
	"math"
	"time"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/solve"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// The files of a barrier. Its figure comes in each of FigureFormats.
const (
	PathFile      = "path.tsv"
	BarrierFigure = "barrier"
)

// FigureFormats are those of a figure that is meant for print.
var FigureFormats = []string{"png", "svg", "pdf"}

// SaveFigure writes a figure into a folder, under the name with each format's extension.
func SaveFigure(f *folder.Folder, name string, drawing figure.Figure, formats ...string) error {
	for _, format := range formats {
		var image bytes.Buffer
		if err := drawing.Write(&image, format); err != nil {
			return err
		}
		if err := f.Write(name+"."+format, image.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

// CorePlane is the plane that passes closest to a centre along an axis.
func CorePlane(n model.Extents, center []float64, axis int) int {
	// A centre midway between two planes must not depend on its last digits.
	return int(math.Floor(center[axis]+0.501)) % n[axis]
}

// Slice is the plane at a position along an axis, from its rows of the energy density and of ρ/v.
func Slice(m model.Model, axis, position int, density, rho []float64) figure.Slice {
	names, across, up := [model.Dims]string{"x", "y", "z"}, []int{1, 0, 0}[axis], []int{2, 2, 1}[axis]
	return figure.Slice{
		Title: fmt.Sprintf("%s,  plane $%s$ = %.4g/$M_W$", figure.ModelTitle(m), names[axis], float64(position)*m.A),
		Axes:  [2]string{names[across], names[up]}, Sites: [2]int{m.N[across], m.N[up]},
		Spacing: m.A, Density: density, Rho: rho,
	}
}

func (r *runner) draw(result *Result) error {
	const axis = 2
	position := CorePlane(r.Crew.Model.N, r.machine.Center, axis)
	outcome, err := r.Crew.Step(&pb.Request{Step: &pb.Request_Section{Section: &pb.Section{Axis: axis, Position: int32(position)}}})
	if err != nil {
		return err
	}
	defer r.timeIO(time.Now())
	slice := Slice(r.Crew.Model, axis, position, outcome.GetSection().GetDensity(), outcome.GetSection().GetRho())
	if err := SaveFigure(r.Folder, "profile", figure.Profile(slice), "png"); err != nil || result.Points == nil {
		return err
	}
	table := []byte("ncs\tenergy\n")
	for _, point := range result.Points {
		table = fmt.Appendf(table, "%v\t%v\n", point.NCS, point.Energy)
	}
	if err := r.Folder.Write(PathFile, table); err != nil {
		return err
	}
	return SaveFigure(r.Folder, BarrierFigure, Barrier(r.Crew.Model, result.Points), FigureFormats...)
}

// Barrier is the figure of a path.
func Barrier(m model.Model, path []solve.PathPoint) figure.Figure {
	points := make([]figure.Point, len(path))
	for i, point := range path {
		points[i] = figure.Point{X: point.NCS, Y: point.Energy}
	}
	return figure.Barrier(figure.ModelTitle(m), points)
}

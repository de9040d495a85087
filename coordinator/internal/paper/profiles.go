package paper

import (
	"slices"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/crew"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/figure"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/folder"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/run"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/scan"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/sph"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

// Peak is the greatest energy density in a panel of Figure 1, in M_W⁴/α_W.
type Peak struct {
	MH      model.Mass `json:"mh"`
	ML      float64    `json:"ml"`
	Density float64    `json:"density"`
}

// profiled is the lattice that Figure 1 shows at the fit's mass.
func (f publishedFit) profiled() scan.Lattice {
	return scan.Cube(f.mh, f.profileBox, slices.Max(sizes[:]))
}

func (r *Result) drawProfiles(session *run.Session, dir *folder.Folder) error {
	var planes []figure.Slice
	for _, f := range publishedFits {
		l := f.profiled()
		if p := r.PointAt(f.mh, l.ML, l.Spec.Model.N[0]); p == nil || p.LeftOut != "" {
			continue
		}
		plane, err := corePlane(session.Crew, l.Field(dir))
		if err != nil {
			return err
		}
		plane.Title = figure.MassTitle(f.mh) + ",  " + figure.BoxTitle(l.ML)
		planes, r.Peaks = append(planes, plane), append(r.Peaks, Peak{f.mh, l.ML, slices.Max(plane.Density)})
	}
	if len(planes) == 0 {
		return nil
	}
	return run.SaveFigure(dir, profileFigure, figure.Profiles(planes...), run.FigureFormats...)
}

// corePlane reads a solution back, since an earlier invocation may have found it.
func corePlane(workers *crew.Crew, path string) (figure.Slice, error) {
	file, err := sph.Open(path)
	if err != nil {
		return figure.Slice{}, err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	if err := workers.Open(file.Model); err != nil {
		return figure.Slice{}, err
	}
	if err := crew.Write(workers, crew.Field, func(z int, plane []model.Site) error { return file.Sites(sph.Field, z, plane) }); err != nil {
		return figure.Slice{}, err
	}
	observed, err := workers.Step(&pb.Request{Step: &pb.Request_Observe{}})
	if err != nil {
		return figure.Slice{}, err
	}
	const axis = 2
	position := run.CorePlane(file.Model.N, observed.GetShape().GetCenter(), axis)
	cut, err := workers.Step(&pb.Request{Step: &pb.Request_Section{Section: &pb.Section{Axis: axis, Position: int32(position)}}})
	return run.Slice(file.Model, axis, position, cut.GetSection().GetDensity(), cut.GetSection().GetRho()), err
}

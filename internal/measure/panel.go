package measure

import (
	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/fieldfile"
	"github.com/sphaleron-lattice/sphaleron/internal/figure"
)

// CorePanel is a panel of the paper's Figure 1: the xy plane through the core of the solution at
// path, whose box is ml. The kernel decides the rounding; an empty one picks the fastest.
func CorePanel(path string, ml float64, kernel string) (figure.Slice, error) {
	file, err := fieldfile.Open(path, fieldfile.Options{})
	if err != nil {
		return figure.Slice{}, err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	if file.Model == nil {
		return figure.Slice{}, fault.BadInputf("%s is not the file that its run wrote; restore it", path)
	}
	s := withKernel(file.Field, kernel)
	defer s.Close()
	const axis = 2
	position, err := s.Core(axis)
	if err != nil {
		return figure.Slice{}, err
	}
	plane, err := s.Slice(axis, position)
	plane.Title = figure.MassTitle(file.Model.MH) + ",  " + figure.BoxTitle(ml)
	return plane, err
}

package vti

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/sphaleron-lattice/sphaleron/internal/fieldfile/field"
	"github.com/sphaleron-lattice/sphaleron/internal/raw"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// The arrays, in their order in the file.
const (
	energy = iota
	magnetic
	rho
	modeMagnitude
)

var names = []string{energy: "energy_density", magnetic: "magnetic_field", rho: "rho_over_v", modeMagnitude: "negative_mode"}

const (
	numberSize = 8
	// countSize is that of the byte count before each array.
	countSize = 8
	footer    = "\n  </AppendedData>\n</VTKFile>\n"
)

// Write stores f, which must have a Model and Densities. It fills all the arrays
// in one pass over the planes.
func Write(w io.WriterAt, f field.Field) error {
	arrays := make([][]float64, len(names))
	if f.NegativeMode == nil {
		arrays = arrays[:modeMagnitude]
	}
	arraySize := int64(f.N.Sites()) * numberSize
	head := header(*f.Model, names[:len(arrays)], countSize+arraySize)
	start := func(array int) int64 { return int64(len(head)) + int64(array)*(countSize+arraySize) }
	if _, err := w.WriteAt(head, 0); err != nil {
		return err
	}
	for k := range arrays {
		arrays[k] = make([]float64, f.N.Plane())
		if _, err := w.WriteAt(binary.LittleEndian.AppendUint64(nil, uint64(arraySize)), start(k)); err != nil {
			return err
		}
	}

	sites, mode := f.NewPlane(), f.NewVariationPlane()
	for z := range f.N[2] {
		if err := fill(arrays, f, z, sites, mode); err != nil {
			return err
		}
		for k, values := range arrays {
			if _, err := w.WriteAt(raw.Bytes(values), start(k)+countSize+int64(z)*int64(len(values))*numberSize); err != nil {
				return err
			}
		}
	}
	_, err := w.WriteAt([]byte(footer), start(len(arrays)))
	return err
}

// fill puts plane z into each array, with sites and mode as scratch space.
func fill(arrays [][]float64, f field.Field, z int, sites theory.Plane, mode theory.VariationPlane) error {
	if err := f.Densities(z, arrays[energy], arrays[magnetic]); err != nil {
		return err
	}
	if err := f.Planes(z, sites); err != nil {
		return err
	}
	v := f.Model.V()
	for i := range sites.Len() {
		arrays[rho][i] = sites.Site(i).Higgs().Norm() / v
	}
	if f.NegativeMode == nil {
		return nil
	}
	if err := f.NegativeMode(z, mode); err != nil {
		return err
	}
	for i := range mode.Len() {
		var square float64
		for _, y := range mode.Site(i) {
			square += float64(y) * float64(y)
		}
		arrays[modeMagnitude][i] = math.Sqrt(square)
	}
	return nil
}

func header(m theory.Model, arrays []string, stride int64) []byte {
	extent := fmt.Sprintf("0 %d 0 %d 0 %d", m.N[0]-1, m.N[1]-1, m.N[2]-1)
	text := fmt.Appendf(nil, `<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <ImageData WholeExtent="%[1]s" Origin="0 0 0" Spacing="%[2]v %[2]v %[2]v">
    <Piece Extent="%[1]s">
      <PointData Scalars="%[3]s">
`, extent, m.A, arrays[0])
	for k, name := range arrays {
		text = fmt.Appendf(text, `        <DataArray type="Float64" Name="%s" format="appended" offset="%d"/>`+"\n", name, int64(k)*stride)
	}
	return append(text, `      </PointData>
    </Piece>
  </ImageData>
  <AppendedData encoding="raw">
   _`...)
}

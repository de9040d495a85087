package kernels

import (
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
	"github.com/sphaleron-lattice/sphaleron/internal/raw"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

// A shape is an array's numbers per site and bytes per number.
type shape struct{ reals, size int }

var (
	fieldShape   = shape{model.FieldReals, 8}
	roundedShape = shape{model.FieldReals, 4}
	vectorShape  = shape{model.VariationReals, 4}
	wideShape    = shape{model.VariationReals, 8}
)

func (s shape) blockBytes() int { return s.reals * s.size * abi.Lanes }

func (s shape) planeBytes(n model.Extents) int { return n[1] * blocksIn(n[0]) * s.blockBytes() }

func blocksIn(sites int) int { return (sites + abi.Lanes - 1) / abi.Lanes }

// An array is a slab's planes between two ghost planes.
type array struct {
	shape
	planes [][]byte
	// mapping holds the slab's own planes, and nothing else.
	mapping []byte
}

// Plane is the memory of the slab's plane z. The ghosts are −1 and the number of planes.
func (a *array) Plane(z int) []byte { return a.planes[z+1] }

func (a *array) base(z int) unsafe.Pointer { return unsafe.Pointer(&a.planes[z+1][0]) }

func (a *array) self() *array { return a }

type (
	// Field is the links and the doublet.
	Field struct{ array }
	// Rounded is a Field in single precision, for the inner loops.
	Rounded struct{ array }
	// Vector is a variation of a Field, in single precision. All vectors share one pair of ghost planes.
	Vector struct{ array }
	// Wide is a Vector in double precision.
	Wide struct{ array }
)

// Array is a Field, a Rounded, a Vector or a Wide.
type Array interface {
	Plane(z int) []byte
	self() *array
}

// NewField returns a field of arbitrary content, as do the other constructors.
func (s *Slab) NewField() *Field { return &Field{s.newArray(fieldShape)} }

// NewRounded returns a rounded field.
func (s *Slab) NewRounded() *Rounded { return &Rounded{s.newArray(roundedShape)} }

// NewVector returns a vector.
func (s *Slab) NewVector() *Vector { return &Vector{s.newArray(vectorShape)} }

// NewWide returns a wide vector.
func (s *Slab) NewWide() *Wide { return &Wide{s.newArray(wideShape)} }

// Free keeps the arrays' memory for the next ones.
func (s *Slab) Free(arrays ...Array) {
	for _, a := range arrays {
		s.unused[a.self().shape] = append(s.unused[a.self().shape], *a.self())
		a.self().planes = nil
	}
}

// Trim gives the memory of the freed arrays back to the system, at the price of page faults when they are used again.
func (s *Slab) Trim() {
	for _, arrays := range s.unused {
		for _, a := range arrays {
			forget(a.mapping)
		}
	}
}

func (s *Slab) newArray(of shape) array {
	if unused := s.unused[of]; len(unused) > 0 {
		s.unused[of] = unused[:len(unused)-1]
		return unused[len(unused)-1]
	}
	size := of.planeBytes(s.model.N)
	planes := s.memory.planes(s.planes, size)
	mapping := s.memory.latest()
	var ghosts [][]byte
	switch {
	case s.planes == s.model.N[2]:
		// A slab that is the whole lattice is its own neighbour.
		ghosts = [][]byte{planes[s.planes-1], planes[0]}
	case of != vectorShape:
		ghosts = s.memory.planes(2, size)
	default:
		if s.vectorGhosts == nil {
			s.vectorGhosts = s.memory.planes(2, size)
		}
		ghosts = s.vectorGhosts
	}
	return array{of, append(append([][]byte{ghosts[0]}, planes...), ghosts[1]), mapping}
}

// ReadSites copies the field's plane z, which may be a ghost, to sites.
func (s *Slab) ReadSites(f *Field, z int, sites []model.Site) {
	unpack(s.model.N, model.FieldReals, raw.View[float64](f.Plane(z)), raw.View[float64](raw.Bytes(sites)), s.model.N[0])
}

// WriteSites sets the field's plane z, which may be a ghost.
func (s *Slab) WriteSites(f *Field, z int, sites []model.Site) {
	pack(s.model.N, model.FieldReals, raw.View[float64](f.Plane(z)), raw.View[float64](raw.Bytes(sites)), s.model.N[0])
}

// ReadVariations copies the vector's plane z to sites.
func (s *Slab) ReadVariations(v *Vector, z int, sites []model.Variation) {
	unpack(s.model.N, model.VariationReals, raw.View[float32](v.Plane(z)), raw.View[float32](raw.Bytes(sites)), s.model.N[0])
}

// WriteVariations sets the vector's plane z.
func (s *Slab) WriteVariations(v *Vector, z int, sites []model.Variation) {
	pack(s.model.N, model.VariationReals, raw.View[float32](v.Plane(z)), raw.View[float32](raw.Bytes(sites)), s.model.N[0])
}

// eachBlock pairs a plane's blocks with the same sites in a list whose rows are rowSites long.
func eachBlock[T float32 | float64](n model.Extents, reals int, plane, list []T, rowSites int, visit func(block, sites []T)) {
	for y := range n[1] {
		for x := 0; x < n[0]; x += abi.Lanes {
			visit(plane[:reals*abi.Lanes], list[(y*rowSites+x)*reals:][:min(abi.Lanes, n[0]-x)*reals])
			plane = plane[reals*abi.Lanes:]
		}
	}
}

// laneOf is the number i of a block's lane, without the bounds check that would double the cost of a copy.
func laneOf[T float32 | float64](first *T, i int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(first), uintptr(i*abi.Lanes)*unsafe.Sizeof(*first)))
}

func unpack[T float32 | float64](n model.Extents, reals int, plane, list []T, rowSites int) {
	eachBlock(n, reals, plane, list, rowSites, func(block, sites []T) {
		for lane := range len(sites) / reals {
			first, site := &block[lane], sites[lane*reals:][:reals]
			for i := range site {
				site[i] = *laneOf(first, i)
			}
		}
	})
}

func pack[T float32 | float64](n model.Extents, reals int, plane, list []T, rowSites int) {
	eachBlock(n, reals, plane, list, rowSites, func(block, sites []T) {
		for lane := range len(sites) / reals {
			first := &block[lane]
			for i, value := range sites[lane*reals:][:reals] {
				*laneOf(first, i) = value
			}
		}
	})
}

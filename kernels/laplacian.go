package kernels

import (
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
	"github.com/sphaleron-lattice/sphaleron/kernels/internal/compiled"
)

// Laplacian applies the exact inverse of the free −∇² + m² to each number of a Vector.
//
// Forward takes every plane to momenta (kx, ky), two real numbers as one complex one.
// Along z, each mode then needs a recurrence up through all slabs and one back down:
// Sweep does both, with State handed from slab to slab. It works
// on ranges of lines, so that the slabs can form a pipeline. Backward returns to positions.
type Laplacian struct {
	slab                 *Slab
	light, heavy         *recurrence
	field32              *Field32
	pairs                []pair
	yForth, xForth       fourier
	xBack, yBack         fourier
	up, turn, down       *routine
	modes                [][][]byte // by pair and plane
	state                []byte
	scratch              []laplacianScratch
	lineBytes, linesEach int
}

// A pair is two of a site's numbers, which are transformed together.
type pair struct {
	numbers    [2]number
	recurrence *recurrence
}

// A number lies in the vector itself, or among the parts into which SplitRadial cuts δΦ.
type number struct {
	index int
	split bool
}

// In a plane of split parts, the first two numbers are spare: zeros to read, and a place to discard.
const (
	zeroNumber, discardNumber = 0, 1
	radialNumber              = theory.VariationHiggs - 1
)

type laplacianScratch struct {
	spare [2]lineAt
	// alongY is a line for one block of x; alongX has one for each block of ky.
	alongY, alongX []byte
	split, result  []byte
}

// NewLaplacian prepares the transforms. ForVariations or ForGaugeAngles sets the masses.
func (s *Slab) NewLaplacian() *Laplacian {
	n := s.n
	l := &Laplacian{slab: s, lineBytes: n[0] * rowBytes, linesEach: blocksIn(n[1])}
	vector := s.vectorShape()
	vectorRow := vector.planeBytes(n) / n[1]
	l.yForth, l.yBack = newFourier(s.path, n[1], vectorRow, rowBytes, false), newFourier(s.path, n[1], rowBytes, vectorRow, true)
	l.xForth, l.xBack = newFourier(s.path, n[0], rowBytes, rowBytes, false), newFourier(s.path, n[0], rowBytes, rowBytes, true)
	l.up, l.turn, l.down = s.path.routine(&compiled.SweepUp), s.path.routine(&compiled.SweepTurn), s.path.routine(&compiled.SweepDown)
	for kx := range n[0] {
		for _, r := range []*routine{l.up, l.turn, l.down} {
			r.add(abi.Lanes, 3, kx*rowBytes, 2*kx*rowBytes, kx*partBytes)
		}
	}
	// The state has two numbers for each mode of each pair, and the radial part may make one more pair.
	mostPairs := (vector.reals+1)/2 + 1
	l.state = s.allocate(func(g geometry) (int, int) { return 1, 2 * mostPairs * momentumPlaneBytes(g.n) })[0]
	lines := s.allocate(func(g geometry) (int, int) { return 3 * g.threads, blocksIn(max(g.n[0], g.n[1])) * blockBytes })
	planes := s.allocate(func(g geometry) (int, int) { return 2 * g.threads, vector.planeBytes(g.n) })
	alongX := s.allocate(func(g geometry) (int, int) { return g.threads, blocksIn(g.n[1]) * paddedLineBytes(g.n) })
	for i := range s.threads {
		l.scratch = append(l.scratch, laplacianScratch{
			spare: [2]lineAt{buffered(lines[3*i]), buffered(lines[3*i+1])}, alongY: lines[3*i+2],
			alongX: alongX[i], split: planes[2*i], result: planes[2*i+1],
		})
	}
	return l
}

// momentumPlaneBytes is the size of one pair's modes in a plane.
func momentumPlaneBytes(n theory.Extents) int { return blocksIn(n[1]) * n[0] * rowBytes }

// paddedLineBytes is the size of a line along x in whole blocks, with a gap that keeps lines in different cache sets.
func paddedLineBytes(n theory.Extents) int { return blocksIn(n[0])*blockBytes + rowBytes }

// ForVariations sets the squared mass, in lattice units, for all of a vector's numbers.
// If radialMass2 is not zero, the part of δΦ along the doublet of f gets that one instead.
func (l *Laplacian) ForVariations(mass2, radialMass2 float64, f *Field32) {
	l.light = l.light.update(l.slab, mass2)
	l.field32 = nil
	if radialMass2 != 0 {
		l.heavy, l.field32 = l.heavy.update(l.slab, radialMass2), f
	}
	l.pairUp(0, l.slab.layout.VariationReals)
}

// ForGaugeAngles sets the squared mass, and confines the work to the numbers that Divergence fills.
func (l *Laplacian) ForGaugeAngles(mass2 float64) {
	l.light, l.field32 = l.light.update(l.slab, mass2), nil
	l.pairUp(theory.VariationHiggs, theory.VariationHiggs+4)
}

func (l *Laplacian) pairUp(first, end int) {
	l.pairs = l.pairs[:0]
	none := number{zeroNumber, true}
	for i := first; i < end; i += 2 {
		p := pair{[2]number{none, none}, l.light}
		for part := range min(2, end-i) {
			p.numbers[part] = number{i + part, l.field32 != nil && theory.VariesHiggs(i+part)}
		}
		l.pairs = append(l.pairs, p)
	}
	if l.field32 != nil {
		l.pairs = append(l.pairs, pair{[2]number{{radialNumber, true}, none}, l.heavy})
	}
	for len(l.modes) < len(l.pairs) {
		l.modes = append(l.modes, l.slab.allocate(func(g geometry) (int, int) { return g.planes, momentumPlaneBytes(g.n) }))
	}
}

// column locates a line along y. They are counted by pair and then by block of x, round and round.
func (l *Laplacian) column(index int, vector, split []byte, writing bool) lineAt {
	blocks := blocksIn(l.slab.n[0])
	p, block := l.pairs[index/blocks%len(l.pairs)], index%blocks
	var parts [2]unsafe.Pointer
	for i, n := range p.numbers {
		plane := vector
		if n.split {
			plane = split
			if writing && n.index == zeroNumber {
				n.index = discardNumber
			}
		}
		parts[i] = unsafe.Pointer(&plane[block*l.slab.vectorShape().blockBytes()+n.index*partBytes])
	}
	return lineAt{parts[0], parts[1]}
}

// spread locates a line along x while its pair is being transformed.
func (l *Laplacian) spread(scratch *laplacianScratch, line int) lineAt {
	return buffered(scratch.alongX[line%l.linesEach*paddedLineBytes(l.slab.n):])
}

func blockAt(memory []byte, offset int) *compiled.Block {
	return (*compiled.Block)(unsafe.Pointer(&memory[offset]))
}

const blockBytes = abi.Lanes * rowBytes

// Forward transforms v. It first calls prepare on each tile, which may write v.
func (l *Laplacian) Forward(v *Vector, prepare func(Tile)) {
	s, transpose, blocks := l.slab, l.slab.path.transpose(), blocksIn(l.slab.n[0])
	s.parallel(s.planes, func(t *thread, z int) {
		scratch := &l.scratch[t.index]
		t.tiles(z, func(tile Tile) {
			prepare(tile)
			l.radial(tile, s.compiled.SplitRadial, v)
		})
		alongY := func(column int) route {
			return route{l.column(column, v.Plane(z), scratch.split, false), buffered(scratch.alongY)}
		}
		alongX := func(line int) route { return route{l.spread(scratch, line), buffered(l.line(z, line))} }
		for pair := range l.pairs {
			for block := range blocks {
				l.yForth.apply(t, alongY(pair*blocks+block), alongY(pair*blocks+block+1), &scratch.spare)
				for line := range l.linesEach {
					transpose(blockAt(scratch.alongX, line*paddedLineBytes(s.n)+block*blockBytes), blockAt(scratch.alongY, line*blockBytes))
				}
			}
			for line := pair * l.linesEach; line < (pair+1)*l.linesEach; line++ {
				l.xForth.apply(t, alongX(line), alongX(line+1), &scratch.spare)
			}
		}
	})
}

// Backward sets out to the solution. It then calls finish on each tile, and returns width sums for each plane.
func (l *Laplacian) Backward(out *Vector, width int, finish func(Tile)) []float64 {
	s, transpose, blocks := l.slab, l.slab.path.transpose(), blocksIn(l.slab.n[0])
	s.startSums(width)
	s.parallel(s.planes, func(t *thread, z int) {
		scratch := &l.scratch[t.index]
		alongX := func(line int) route { return route{buffered(l.line(z, line)), l.spread(scratch, line)} }
		alongY := func(column int) route {
			return route{buffered(scratch.alongY), l.column(column, scratch.result, scratch.split, true)}
		}
		for pair := range l.pairs {
			for line := pair * l.linesEach; line < (pair+1)*l.linesEach; line++ {
				l.xBack.apply(t, alongX(line), alongX(line+1), &scratch.spare)
			}
			for block := range blocks {
				for line := range l.linesEach {
					transpose(blockAt(scratch.alongY, line*blockBytes), blockAt(scratch.alongX, line*paddedLineBytes(s.n)+block*blockBytes))
				}
				l.yBack.apply(t, alongY(pair*blocks+block), alongY(pair*blocks+block+1), &scratch.spare)
			}
		}
		// The transforms scatter their output, so it gathers in the cache and goes to memory in order.
		t.tiles(z, func(tile Tile) {
			t.setArguments(1)
			t.rows(s.compiled.Combine1, tile.from, tile.to, nil, out.base(z), unsafe.Pointer(&scratch.result[0]))
			l.radial(tile, s.compiled.MergeRadial, out)
			finish(tile)
		})
	})
	return s.finishSums()
}

func (l *Laplacian) radial(tile Tile, kernel *abi.Kernel, v *Vector) {
	if l.field32 == nil {
		return
	}
	t := tile.thread
	t.setArguments(1 / l.slab.model.V())
	t.rows(kernel, tile.from, tile.to, nil, l.field32.base(tile.z), v.base(tile.z), unsafe.Pointer(&l.scratch[t.index].split[0]))
}

// line locates a line of modes. They are counted by pair and then by block of ky, round and round.
func (l *Laplacian) line(z, line int) []byte {
	return l.modes[line/l.linesEach%len(l.pairs)][z][line%l.linesEach*l.lineBytes:]
}

package kernels

import (
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/internal/model"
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
	light, heavy         *ring
	rounded              *Rounded
	pairs                []pair
	yForth, xForth       fourier
	xBack, yBack         fourier
	up, turn, down       *routine
	modes                [][][]byte // by pair and plane
	state                []byte
	scratch              []laplacianScratch
	lineBytes, linesEach int
}

// plainPairs is the number of pairs without one for the radial part.
const plainPairs = (model.VariationReals + 1) / 2

// A pair is two of a site's numbers, which are transformed together.
type pair struct {
	numbers [2]number
	ring    *ring
}

// A number lies in the vector itself, or among the parts into which SplitRadial cuts δΦ.
type number struct {
	index int
	split bool
}

// In a plane of split parts, the first two numbers are spare: zeros to read, and a place to discard.
const (
	zeroNumber, discardNumber = 0, 1
	radialNumber              = model.VariationHiggs - 1
)

type laplacianScratch struct {
	spare [2]lineAt
	// alongY is a line for one block of x; alongX has one for each block of ky.
	alongY, alongX []byte
	split, result  []byte
}

// NewLaplacian prepares the transforms. ForVariations or ForGaugeAngles sets the masses.
func (s *Slab) NewLaplacian() *Laplacian {
	n := s.model.N
	l := &Laplacian{slab: s, lineBytes: n[0] * rowBytes, linesEach: blocksIn(n[1])}
	vectorRow := vectorShape.planeBytes(n) / n[1]
	l.yForth, l.yBack = newFourier(s.path, n[1], vectorRow, rowBytes, false), newFourier(s.path, n[1], rowBytes, vectorRow, true)
	l.xForth, l.xBack = newFourier(s.path, n[0], rowBytes, rowBytes, false), newFourier(s.path, n[0], rowBytes, rowBytes, true)
	l.up, l.turn, l.down = s.path.routine(&compiled.SweepUp), s.path.routine(&compiled.SweepTurn), s.path.routine(&compiled.SweepDown)
	for kx := range n[0] {
		for _, r := range []*routine{l.up, l.turn, l.down} {
			r.add(abi.Lanes, 3, kx*rowBytes, 2*kx*rowBytes, kx*partBytes)
		}
	}
	l.state = s.memory.allocate(2 * (plainPairs + 1) * l.linesEach * l.lineBytes)
	for range s.threads {
		lines := s.memory.planes(3, blocksIn(max(n[0], n[1]))*abi.Lanes*rowBytes)
		planes := s.memory.planes(2, vectorShape.planeBytes(n))
		l.scratch = append(l.scratch, laplacianScratch{
			spare: [2]lineAt{buffered(lines[0]), buffered(lines[1])}, alongY: lines[2],
			alongX: s.memory.allocate(l.linesEach * l.paddedLine()), split: planes[0], result: planes[1],
		})
	}
	return l
}

// paddedLine is the size of a line along x in whole blocks, with a gap that keeps lines in different cache sets.
func (l *Laplacian) paddedLine() int { return (blocksIn(l.slab.model.N[0])*abi.Lanes + 1) * rowBytes }

// ForVariations sets the squared mass, in lattice units, for all of a vector's numbers.
// If radialMass2 is not zero, the part of δΦ along the doublet of f gets that one instead.
func (l *Laplacian) ForVariations(mass2, radialMass2 float64, f *Rounded) {
	l.light = l.light.update(l.slab, mass2)
	l.rounded = nil
	if radialMass2 != 0 {
		l.heavy, l.rounded = l.heavy.update(l.slab, radialMass2), f
	}
	l.pairUp(0)
}

// ForGaugeAngles sets the squared mass, and confines the work to the numbers that Divergence fills.
func (l *Laplacian) ForGaugeAngles(mass2 float64) {
	l.light, l.rounded = l.light.update(l.slab, mass2), nil
	l.pairUp(model.VariationHiggs)
}

func (l *Laplacian) pairUp(first int) {
	l.pairs = l.pairs[:0]
	none := number{zeroNumber, true}
	for i := first; i < model.VariationReals; i += 2 {
		p := pair{[2]number{none, none}, l.light}
		for part := range min(2, model.VariationReals-i) {
			p.numbers[part] = number{i + part, l.rounded != nil && i+part >= model.VariationHiggs}
		}
		l.pairs = append(l.pairs, p)
	}
	if l.rounded != nil {
		l.pairs = append(l.pairs, pair{[2]number{{radialNumber, true}, none}, l.heavy})
	}
	for len(l.modes) < len(l.pairs) {
		l.modes = append(l.modes, l.slab.memory.planes(l.slab.planes, l.linesEach*l.lineBytes))
	}
}

// column locates a line along y. They are counted by pair and then by block of x, round and round.
func (l *Laplacian) column(index int, vector, split []byte, writing bool) lineAt {
	blocks := blocksIn(l.slab.model.N[0])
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
		parts[i] = unsafe.Pointer(&plane[block*vectorShape.blockBytes()+n.index*partBytes])
	}
	return lineAt{parts[0], parts[1]}
}

// spread locates a line along x while its pair is being transformed.
func (l *Laplacian) spread(scratch *laplacianScratch, line int) lineAt {
	return buffered(scratch.alongX[line%l.linesEach*l.paddedLine():])
}

func blockAt(memory []byte, offset int) *compiled.Block {
	return (*compiled.Block)(unsafe.Pointer(&memory[offset]))
}

const blockBytes = abi.Lanes * rowBytes

// Forward transforms v. It first calls prepare on each tile, which may write v.
func (l *Laplacian) Forward(v *Vector, prepare func(Tile)) {
	s, transpose, blocks := l.slab, l.slab.path.transpose(), blocksIn(l.slab.model.N[0])
	s.parallel(s.planes, func(t *thread, z int) {
		scratch := &l.scratch[t.index]
		t.tiles(z, func(tile Tile) {
			prepare(tile)
			l.radial(tile, &compiled.SplitRadial, v)
		})
		alongY := func(column int) route {
			return route{l.column(column, v.Plane(z), scratch.split, false), buffered(scratch.alongY)}
		}
		alongX := func(line int) route { return route{l.spread(scratch, line), buffered(l.line(z, line))} }
		for pair := range l.pairs {
			for block := range blocks {
				l.yForth.apply(t, alongY(pair*blocks+block), alongY(pair*blocks+block+1), &scratch.spare)
				for line := range l.linesEach {
					transpose(blockAt(scratch.alongX, line*l.paddedLine()+block*blockBytes), blockAt(scratch.alongY, line*blockBytes))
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
	s, transpose, blocks := l.slab, l.slab.path.transpose(), blocksIn(l.slab.model.N[0])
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
					transpose(blockAt(scratch.alongY, line*blockBytes), blockAt(scratch.alongX, line*l.paddedLine()+block*blockBytes))
				}
				l.yBack.apply(t, alongY(pair*blocks+block), alongY(pair*blocks+block+1), &scratch.spare)
			}
		}
		// The transforms scatter their output, so it gathers in the cache and goes to memory in order.
		t.tiles(z, func(tile Tile) {
			t.setArguments(1)
			t.rows(&compiled.Combine1, tile.from, tile.to, nil, out.base(z), unsafe.Pointer(&scratch.result[0]))
			l.radial(tile, &compiled.MergeRadial, out)
			finish(tile)
		})
	})
	return s.finishSums()
}

func (l *Laplacian) radial(tile Tile, kernel *abi.Kernel, v *Vector) {
	if l.rounded == nil {
		return
	}
	t := tile.thread
	t.setArguments(1 / l.slab.model.V())
	t.rows(kernel, tile.from, tile.to, nil, l.rounded.base(tile.z), v.base(tile.z), unsafe.Pointer(&l.scratch[t.index].split[0]))
}

// line locates a line of modes. They are counted by pair and then by block of ky, round and round.
func (l *Laplacian) line(z, line int) []byte {
	return l.modes[line/l.linesEach%len(l.pairs)][z][line%l.linesEach*l.lineBytes:]
}

package figure

import (
	"cmp"
	"image/color"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A fieldLine runs along its field. Points and vectors in a plane are complex numbers, and lengths are in sites.
type fieldLine []complex128

// vectorPlane is a periodic field on a plane of sites.
type vectorPlane struct {
	sites [2]int
	// along is the field's part within the plane.
	along []complex128
}

// at interpolates by Catmull–Rom splines, which leave no kinks in the lines of a coarse lattice.
func (v vectorPlane) at(p complex128) (sum complex128) {
	weights := func(t float64) [4]float64 {
		s := 1 - t
		return [4]float64{-t * s * s / 2, s * (1 + t - 1.5*t*t), t * (1 + s - 1.5*s*s), -s * t * t / 2}
	}
	x, y := math.Floor(real(p)), math.Floor(imag(p))
	across := weights(real(p) - x)
	for j, up := range weights(imag(p) - y) {
		row := v.along[periodic(int(y)+j-1, v.sites[1])*v.sites[0]:]
		for i, weight := range across {
			sum += complex(up*weight, 0) * row[periodic(int(x)+i-1, v.sites[0])]
		}
	}
	return sum
}

func periodic(site, extent int) int { return (site%extent + extent) % extent }

// clamp is the nearest point of the panel, which reaches half a site beyond the outer sites.
func (v vectorPlane) clamp(p complex128) complex128 {
	return complex(min(max(real(p), -0.5), float64(v.sites[0])-0.5), min(max(imag(p), -0.5), float64(v.sites[1])-0.5))
}

// tracer lays field lines on a plane, and keeps them apart.
type tracer struct {
	vectorPlane
	// step is the length of a line's pieces, and faintest the field below which a direction is only noise.
	step, faintest float64
	lines          []fieldLine
}

// lineGap is the usual distance between two lines.
func lineGap(sites [2]int) float64 { return float64(max(sites[0], sites[1])) / 14 }

// fieldLines starts lines at the seeds, and then fills the gaps from the core outwards.
func (v vectorPlane) fieldLines(seeds []complex128, core complex128, faintest float64) []fieldLine {
	gap := lineGap(v.sites)
	t := tracer{vectorPlane: v, step: gap / 8, faintest: faintest}
	for _, seed := range seeds {
		t.start(seed, gap/4)
	}
	const reach = 28
	var offsets []complex128
	for i := range (2*reach + 1) * (2*reach + 1) {
		offsets = append(offsets, complex(float64(i%(2*reach+1)-reach), float64(i/(2*reach+1)-reach)))
	}
	slices.SortStableFunc(offsets, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
	for _, offset := range offsets {
		t.start(core+offset*complex(gap/2, 0), 0.95*gap)
	}
	return t.lines
}

// start adds the line through a seed, unless another is within the clearance.
func (t *tracer) start(seed complex128, clearance float64) {
	if t.clamp(seed) != seed || slices.ContainsFunc(t.lines, func(l fieldLine) bool { return passes(l, seed, clearance) }) {
		return
	}
	line := t.follow(seed, t.step)
	if len(line) == 1 || line[len(line)-1] != seed {
		behind := t.follow(seed, -t.step)
		slices.Reverse(behind)
		line = append(behind, line[1:]...)
	}
	const shortest = 8
	if len(line) >= shortest {
		t.lines = append(t.lines, line)
	}
}

func passes(points []complex128, p complex128, within float64) bool {
	return slices.ContainsFunc(points, func(q complex128) bool {
		d := q - p
		return real(d)*real(d)+imag(d)*imag(d) < within*within
	})
}

// follow takes midpoint steps from the seed. It ends at the panel's edge, where the field fades or turns back, or on meeting itself.
func (t *tracer) follow(seed complex128, step float64) []complex128 {
	const longest, recent = 600, 6
	points := []complex128{seed}
	var last complex128
	for p := seed; len(points) < longest; {
		field := t.at(p + cmplx.Rect(step/2, cmplx.Phase(t.at(p))))
		if !(cmplx.Abs(field) > t.faintest) || real(field*cmplx.Conj(last)) < 0 {
			break
		}
		p, last = p+cmplx.Rect(step, cmplx.Phase(field)), field
		earlier := points[:max(0, len(points)-recent)]
		if len(earlier) > 0 && cmplx.Abs(p-seed) < t.step {
			return append(points, seed)
		}
		points = append(points, t.clamp(p))
		if t.clamp(p) != p || passes(earlier, p, t.step) {
			break
		}
	}
	return points
}

// drawLines puts an arrowhead halfway along each line, unless it would touch another or the frame.
func (p *plane) drawLines(c draw.Canvas) {
	const width, arrowLength = 0.5, 3.6
	onPage := func(at complex128) complex128 {
		return complex(float64(c.X((real(at)+0.5)/float64(p.sites[0]))), float64(c.Y((imag(at)+0.5)/float64(p.sites[1]))))
	}
	point := func(at complex128) vg.Point { return vg.Point{X: vg.Length(real(at)), Y: vg.Length(imag(at))} }
	var arrows []complex128
	for _, line := range p.lines {
		points := make([]vg.Point, len(line))
		for i, at := range line {
			points[i] = point(onPage(at))
		}
		c.StrokeLines(draw.LineStyle{Color: color.White, Width: width}, points)
		middle := len(line) / 2
		arrow, heading := onPage(line[middle]), cmplx.Rect(arrowLength, cmplx.Phase(line[middle+1]-line[middle-1]))
		head := []vg.Point{point(arrow + 0.5*heading), point(arrow - (0.5+0.33i)*heading), point(arrow - (0.5-0.33i)*heading)}
		if !passes(arrows, arrow, arrowLength) && c.Contains(head[0]) && c.Contains(head[1]) && c.Contains(head[2]) {
			c.FillPolygon(color.White, head)
			arrows = append(arrows, arrow)
		}
	}
}

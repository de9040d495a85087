package figure

import (
	"cmp"
	"errors"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var errNothingToDraw = errors.New("the figure has nothing to draw; give it at least one finite point")

// Point is a value Y ± Error at X.
type Point struct{ X, Y, Error float64 }

// series is a set of points with one look, and one entry in the legend if it has a label.
type series struct {
	label  string
	points []Point
	look
	// level stretches the one point across the panel, with its error as a band.
	level bool
}

// look is a line, markers, or both.
type look struct {
	colour color.RGBA
	line   bool
	dashes []vg.Length
	marker draw.GlyphDrawer
}

// hues are from Okabe and Ito's set, which colour-blind readers can tell apart.
var hues = [...]uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000}

func markers(i int) look {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.PlusGlyph{}}
	return look{colour: rgb(hues[i%len(hues)]), marker: shapes[i%len(shapes)]}
}

func solid(i int) look { return look{colour: rgb(hues[i%len(hues)]), line: true} }

// patterned differs from its neighbours in its dashes too.
func patterned(i int) look {
	patterns := [][]vg.Length{nil, {5, 2}, {1.2, 1.6}, {6, 2, 1.2, 2}, {3, 3}}
	l := solid(i)
	l.dashes = patterns[i%len(patterns)]
	return l
}

// traced is a line, with markers if there are few enough points to tell apart.
func traced(i, points int) look {
	l := patterned(i)
	if points <= 40 {
		l.marker = markers(i).marker
	}
	return l
}

// curve samples a function, which may be nil.
func curve(f func(float64) float64, from, to float64) []Point {
	const steps = 200
	var points []Point
	for i := 0; f != nil && i <= steps; i++ {
		x := from + (to-from)*float64(i)/steps
		points = append(points, Point{X: x, Y: f(x)})
	}
	return points
}

// extent is the range of the finite X.
func extent(points []Point) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range points {
		if drawable(p.X) {
			low, high = min(low, p.X), max(high, p.X)
		}
	}
	return low, high
}

// chart makes a panel whose axes hold all that they can show of the series.
func chart(size vg.Point, x, y axis, all ...series) panel {
	p := panel{size: size}
	left, right, bottom, top := huge, -huge, huge, -huge
	for _, s := range all {
		var kept []Point
		for _, point := range s.points {
			point = Point{x.coordinate(point.X), y.coordinate(point.Y), math.Abs(point.Error)}
			if !drawable(point.Error) {
				point.Error = 0
			}
			if !drawable(point.Y) || !s.level && !drawable(point.X) {
				continue
			}
			kept = append(kept, point)
			bottom, top = min(bottom, point.Y-point.Error), max(top, point.Y+point.Error)
			if !s.level {
				left, right = min(left, point.X), max(right, point.X)
			}
		}
		if s.points = kept; len(kept) > 0 {
			p.series = append(p.series, s)
		}
	}
	p.x, p.y = x.spanning(left, right, 0.04), y.spanning(bottom, top, 0.06)
	return p
}

// charts makes a figure of one row of panels.
func charts(title string, panels ...panel) Figure {
	if !slices.ContainsFunc(panels, func(p panel) bool { return len(p.series) > 0 }) {
		return Figure{err: errNothingToDraw}
	}
	return Figure{title: title, rows: [][]panel{panels}, dpi: printDPI}
}

// chartSize suits a journal's column for one panel, and its full width for two or three.
func chartSize(panels int) vg.Point {
	switch panels {
	case 1:
		return vg.Point{X: 220, Y: 160}
	case 2:
		return vg.Point{X: 190, Y: 145}
	}
	return vg.Point{X: 130, Y: 130}
}

func (l look) lineStyle() draw.LineStyle {
	return draw.LineStyle{Color: l.colour, Width: 1, Dashes: l.dashes}
}

func (l look) mark(c draw.Canvas, at vg.Point) {
	if l.marker != nil {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: l.colour, Radius: 2.2, Shape: l.marker}, at)
	}
}

func (s series) draw(c draw.Canvas, x, y axis) {
	height := func(v float64) vg.Length { return c.Y(y.fraction(v)) }
	if s.level {
		p := s.points[0]
		band := vg.Rectangle{Min: vg.Point{X: c.Min.X, Y: height(p.Y - p.Error)}, Max: vg.Point{X: c.Max.X, Y: height(p.Y + p.Error)}}
		if p.Error > 0 {
			c.SetColor(tint(s.colour))
			c.Fill(band.Path())
		}
		c.StrokeLine2(s.lineStyle(), c.Min.X, height(p.Y), c.Max.X, height(p.Y))
		return
	}
	var line []vg.Point
	for _, p := range s.points {
		at := vg.Point{X: c.X(x.fraction(p.X)), Y: height(p.Y)}
		line = append(line, at)
		if p.Error > 0 {
			bar, low, high := draw.LineStyle{Color: s.colour, Width: 0.7}, height(p.Y-p.Error), height(p.Y+p.Error)
			c.StrokeLine2(bar, at.X, low, at.X, high)
			c.StrokeLine2(bar, at.X-2, low, at.X+2, low)
			c.StrokeLine2(bar, at.X-2, high, at.X+2, high)
		}
		s.mark(c, at)
	}
	if s.line && len(line) > 1 {
		c.StrokeLines(s.lineStyle(), thin(line))
	}
}

// tint is a pale, opaque form of a colour; some journals refuse transparency.
func tint(c color.RGBA) color.RGBA {
	pale := func(v uint8) uint8 { return 255 - (255-v)/6 }
	return color.RGBA{R: pale(c.R), G: pale(c.G), B: pale(c.B), A: 255}
}

// thin keeps the ends and the extremes of each run of points that print cannot separate in X.
func thin(line []vg.Point) []vg.Point {
	const resolved = vg.Inch / printDPI
	byHeight := func(p, q vg.Point) int { return cmp.Compare(p.Y, q.Y) }
	var kept []vg.Point
	for len(line) > 0 {
		count := 1
		for count < len(line) && max(line[count].X-line[0].X, line[0].X-line[count].X) < resolved {
			count++
		}
		run := line[:count]
		if count > 4 {
			run = []vg.Point{run[0], slices.MaxFunc(run, byHeight), slices.MinFunc(run, byHeight), run[count-1]}
		}
		kept, line = append(kept, run...), line[count:]
	}
	return kept
}

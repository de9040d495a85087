package figure

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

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
	// key has no points. It explains, in the legend, a look that several series share.
	key bool
}

// look is a line, markers, or both.
type look struct {
	colour color.RGBA
	line   bool
	dashes []vg.Length
	marker draw.GlyphDrawer
	// small suits markers that lie close together.
	small bool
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
		s.points = kept
		if len(kept) > 0 || s.key {
			p.series = append(p.series, s)
		}
	}
	if left >= right && !p.hasSeveralPoints() {
		p.note = loneNote(x, y, p.series)
	}
	p.x, p.y = x.spanning(left, right, 0.04), y.spanning(bottom, top, 0.06)
	return p
}

// hasSeveralPoints reports whether the points share a place along X by chance, as boxes of one spacing do.
func (p panel) hasSeveralPoints() bool {
	count := 0
	for _, s := range p.series {
		if !s.level && !s.line {
			count += len(s.points)
		}
	}
	return count > 1
}

// loneNote states what a chart would show as a single dot.
func loneNote(x, y axis, all []series) string {
	var values []string
	place := ""
	for _, s := range all {
		if !s.level && !s.key {
			p := s.points[0]
			place = fmt.Sprintf("%s = %.6g:", x.label, x.value(p.X))
			values = append(values, strings.TrimPrefix(s.label+",  ", ",  ")+y.label+" = "+measurement(y.value(p.Y), p.Error))
		}
	}
	if values == nil {
		return y.label + ": no value to show"
	}
	return withMinus(place + "\n" + strings.Join(values, "\n"))
}

// charts makes a figure of charts, if any has a point.
func charts(title string, panels ...panel) Figure {
	hasPoints := func(s series) bool { return len(s.points) > 0 }
	if !slices.ContainsFunc(panels, func(p panel) bool { return slices.ContainsFunc(p.series, hasPoints) }) {
		return Figure{err: errNothingToDraw}
	}
	return row(title, panels...)
}

// row puts the panels side by side, three at most, and the notes of those that have nothing to show beneath them.
func row(title string, panels ...panel) Figure {
	f := Figure{title: title, dpi: printDPI}
	if title == "" && len(panels) == 1 {
		f.title, panels[0].title = panels[0].title, ""
	}
	var shown []panel
	for _, p := range panels {
		if p.note == "" {
			shown = append(shown, p)
		} else {
			f.notes = append(f.notes, strings.TrimPrefix(p.title+",  ", ",  ")+p.note)
		}
	}
	f.rows = slices.Collect(slices.Chunk(shown, 3))
	return f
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
	radius := vg.Length(2.2)
	if l.small {
		radius = 1.3
	}
	if l.marker != nil {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: l.colour, Radius: radius, Shape: l.marker}, at)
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
		// The caps of a bar that print cannot resolve would only blur the marker.
		if height(p.Y+p.Error)-at.Y > 0.3 {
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

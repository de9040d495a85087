package figure

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
)

// ErrIllegible is a width or a height that leaves too little room for the text.
var ErrIllegible = errors.New("the figure's text cannot stay legible at this size")

// Limits of a page's side.
const (
	shortestSide = 2 * vg.Centimeter
	longestSide  = 60 * vg.Centimeter
)

// The least sides of a panel, in points before the zoom: one that can be read at all, and ones that read well.
const (
	leastPanel = 45
	roomyPlane = 70
	roomyChart = 110
)

// zooms are the factors by which all may shrink. The last leaves the smallest text at 7.2 pt.
var zooms = []vg.Length{1, 0.9, 0.8}

// Length is a side of a page.
type Length vg.Length

// ParseLength reads a number with its unit, such as 8.6cm.
func ParseLength(text string) (Length, error) {
	for name, unit := range map[string]vg.Length{"cm": vg.Centimeter, "mm": vg.Millimeter, "in": vg.Inch, "pt": 1} {
		digits, hasUnit := strings.CutSuffix(strings.ToLower(text), name)
		number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		if !hasUnit || err != nil {
			continue
		}
		length := vg.Length(number) * unit
		if !(length >= shortestSide && length <= longestSide) {
			return 0, fmt.Errorf("use a length from %v to %v", Length(shortestSide), Length(longestSide))
		}
		return Length(length), nil
	}
	return 0, errors.New("write a number with a decimal point and the unit cm, mm, in or pt, such as 8.6cm")
}

// String is empty for a length that is not set.
func (l Length) String() string {
	if l == 0 {
		return ""
	}
	return fmt.Sprintf("%.4gcm", vg.Length(l)/vg.Centimeter)
}

// Style is what a journal asks of a figure. A side that is zero follows from the content.
type Style struct {
	Width, Height Length
	NoTitle       bool
}

// Styled is the figure at a size. Without its title, it keeps those that tell its panels apart.
func (f Figure) Styled(s Style) Figure {
	f.size = vg.Point{X: vg.Length(s.Width), Y: vg.Length(s.Height)}
	if f.size != (vg.Point{}) {
		f.dpi = printDPI
	}
	if s.NoTitle {
		f.title = ""
	}
	return f
}

// fit lays the figure out at its size. The panels move and stretch, so that the text need hardly shrink.
func (f Figure) fit() (page, error) {
	natural := f.layOut()
	if f.size == (vg.Point{}) {
		return natural, nil
	}
	target := vg.Point{X: cmp.Or(f.size.X, natural.size.X), Y: f.size.Y}
	var best page
	var bestMerit vg.Length
	for _, rows := range f.arrangements() {
		for _, zoom := range zooms {
			f.rows = rows
			pg, cell, fits := f.stretch(target.Scale(1/zoom), zoom)
			if !fits {
				continue
			}
			if len(rows) == 0 || target.Y == 0 && cell.X >= rows[0][0].roomy() {
				return pg, nil
			}
			// Large panels count, and large text a little more.
			merit := min(cell.X, 1.3*cell.Y) * zoom * zoom * zoom
			if merit > bestMerit {
				best, bestMerit = pg, merit
			}
		}
	}
	if bestMerit == 0 {
		return page{}, ErrIllegible
	}
	return best, nil
}

func (p panel) roomy() vg.Length {
	if p.plane != nil {
		return roomyPlane
	}
	return roomyChart
}

// arrangements lists the figure's own grid, then ever narrower ones.
func (f Figure) arrangements() [][][]panel {
	all := [][][]panel{f.rows}
	panels := slices.Concat(f.rows...)
	widest := min(len(panels), 4)
	if f.paired {
		panels, widest = nil, 2
		for column := range f.rows[0] {
			panels = append(panels, f.rows[0][column], f.rows[1][column])
		}
	}
	for columns := widest; columns > 0; columns-- {
		if f.size.Y > 0 || f.paired || columns < len(f.rows[0]) {
			all = append(all, slices.Collect(slices.Chunk(panels, columns)))
		}
	}
	return all
}

// stretch finds the cell, which is the room for each panel's axes, that fills a page of this size.
// The margins depend on the cell through ticks and line breaks, so it takes a few rounds.
func (f Figure) stretch(size vg.Point, zoom vg.Length) (best page, bestCell vg.Point, fits bool) {
	f.size = size
	cell := vg.Point{X: roomyChart, Y: roomyChart}
	for range 8 {
		trial := f.withCell(cell, zoom < 1)
		pg := trial.layOut()
		spare := size.Sub(pg.content)
		if size.Y == 0 {
			spare.Y = 0
		}
		if min(spare.X, spare.Y) >= 0 && cell.X*cell.Y > bestCell.X*bestCell.Y {
			best, bestCell, fits = pg, cell, true
		}
		if len(f.rows) == 0 {
			break
		}
		var used vg.Point
		for _, p := range pg.panels {
			used = vg.Point{X: max(used.X, p.size.X), Y: max(used.Y, p.size.Y)}
		}
		// Aiming a little short keeps rounding from passing the edge.
		const slack = 0.5
		cell.X = max(leastPanel, used.X+(spare.X-slack)/vg.Length(len(f.rows[0])))
		cell.Y = max(leastPanel, used.Y+(spare.Y-slack)/vg.Length(len(f.rows)))
		if size.Y == 0 {
			cell.Y = cell.X
		}
	}
	best.zoom = zoom
	return best, bestCell, fits
}

// withCell resizes the panels. Planes keep their shape, and in a tight row they share the name of their upright axis.
func (f Figure) withCell(cell vg.Point, tight bool) Figure {
	rows := make([][]panel, len(f.rows))
	for i, row := range f.rows {
		for column, p := range row {
			switch {
			case p.plane != nil:
				p.size = p.size.Scale(min(cell.X/p.size.X, cell.Y/p.size.Y))
			case f.size.Y == 0:
				p.size = vg.Point{X: cell.X, Y: max(0.62*cell.X, min(cell.X, roomyChart))}
			default:
				p.size = cell
			}
			if tight && p.plane != nil && column > 0 && row[0].y.label == p.y.label {
				p.y.label = ""
			}
			rows[i] = append(rows[i], p)
		}
	}
	f.rows = rows
	return f
}

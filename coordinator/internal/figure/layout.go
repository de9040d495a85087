package figure

import (
	"image/color"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Sizes in points.
const (
	titleSize  = 11
	labelSize  = 10
	tickSize   = 9
	tickLength = 4
	gap        = 6
)

var (
	ink  = color.Gray{}
	rule = draw.LineStyle{Color: ink, Width: 0.5}
)

// panel is one pair of axes, which shows either series or a plane.
type panel struct {
	title string
	x, y  axis
	// size is that of the area within the axes.
	size   vg.Point
	series []series
	plane  *plane
}

// margins is the room that a panel needs around its axes.
type margins struct{ left, right, bottom, top vg.Length }

// placedPanel is a panel with its place on the page.
type placedPanel struct {
	panel
	area            vg.Rectangle
	across, up, bar scale
	legend          legend
}

// page is a figure that has been laid out.
type page struct {
	size   vg.Point
	title  string
	panels []placedPanel
	text   *typesetter
}

// layOut lines up the panels' axes in rows and columns, and makes the page as large as they need.
func (f Figure) layOut() page {
	pg := page{title: f.title, text: newTypesetter()}
	columns := len(f.rows[0])
	before, after := make([]vg.Length, columns), make([]vg.Length, columns)
	above, below := make([]vg.Length, len(f.rows)), make([]vg.Length, len(f.rows))
	for row, panels := range f.rows {
		for column, p := range panels {
			placed, m := pg.measure(p)
			pg.panels = append(pg.panels, placed)
			before[column], after[column] = max(before[column], m.left+vg.Length(min(column, 1))*gap), max(after[column], p.size.X+m.right)
			above[row], below[row] = max(above[row], p.size.Y+m.top), max(below[row], m.bottom)
		}
	}

	lefts, bottoms := make([]vg.Length, columns), make([]vg.Length, len(f.rows))
	width, height := vg.Length(gap), vg.Length(gap)
	for column := range columns {
		lefts[column] = width + before[column]
		width = lefts[column] + after[column] + gap
	}
	for row := len(f.rows) - 1; row >= 0; row-- {
		bottoms[row] = height + below[row]
		height = bottoms[row] + above[row] + gap
	}
	pg.size = vg.Point{X: width, Y: height}
	if f.title != "" {
		pg.size = vg.Point{X: max(width, pg.titleStyle().Width(f.title)+2*gap), Y: height + titleSize + gap}
	}
	for i := range pg.panels {
		corner := vg.Point{X: lefts[i%columns] + (pg.size.X-width)/2, Y: bottoms[i/columns]}
		pg.panels[i].area = vg.Rectangle{Min: corner, Max: corner.Add(pg.panels[i].size)}
	}
	return pg
}

func (pg page) titleStyle() text.Style { return pg.text.style(titleSize, text.XCenter, text.YTop) }

func (pg page) panelTitleStyle() text.Style {
	return pg.text.style(labelSize, text.XCenter, text.YBottom)
}

func (pg page) measure(p panel) (placedPanel, margins) {
	placed := placedPanel{
		panel:  p,
		across: newScale(p.x, p.size.X, bottomEdge, pg.text),
		up:     newScale(p.y, p.size.Y, leftEdge, pg.text),
		legend: newLegend(p.series, p.size.X, pg.text),
	}
	m := margins{left: placed.up.depth(), bottom: placed.across.depth() + placed.legend.height(), top: tickSize / 2}
	if p.plane != nil {
		placed.bar = newScale(p.plane.colours, max(p.size.Y, shortestBar), rightEdge, pg.text)
		m.right = gap + barWidth + placed.bar.depth() + gap
		m.top += placed.bar.length - p.size.Y
	}
	overhang := max(placed.across.widest/2, (placed.legend.width-p.size.X)/2)
	if p.title != "" {
		m.top = max(m.top, labelSize+gap)
		overhang = max(overhang, (pg.panelTitleStyle().Width(p.title)-p.size.X)/2)
	}
	m.left, m.right = max(m.left, overhang), max(m.right, overhang)
	return placed, m
}

func (pg page) draw(canvas vg.Canvas) {
	c := draw.Canvas{Canvas: canvas, Rectangle: vg.Rectangle{Max: pg.size}}
	if _, isWhite := canvas.(pixelCanvas); !isWhite {
		c.SetColor(color.White)
		c.Fill(c.Path())
	}
	c.FillText(pg.titleStyle(), vg.Point{X: pg.size.X / 2, Y: pg.size.Y - gap}, pg.title)
	for _, p := range pg.panels {
		data := draw.Canvas{Canvas: canvas, Rectangle: p.area}
		if p.plane != nil {
			p.plane.draw(data, p.bar)
		}
		for _, s := range p.series {
			s.draw(data, p.x, p.y)
		}
		p.across.draw(data)
		p.up.draw(data)
		frame(data)
		middle := data.Center().X
		c.FillText(pg.panelTitleStyle(), vg.Point{X: middle, Y: p.area.Max.Y + gap/2}, p.title)
		p.legend.draw(c, vg.Point{X: middle, Y: p.area.Min.Y - p.across.depth()})
	}
}

func frame(c draw.Canvas) {
	c.SetLineStyle(rule)
	c.Stroke(c.Path())
}

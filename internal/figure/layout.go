package figure

import (
	"cmp"
	"image/color"
	"strings"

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

// panel is one pair of axes, which shows either series or a plane. One with nothing to show has a note in their place.
type panel struct {
	title string
	x, y  axis
	// size is that of the area within the axes.
	size   vg.Point
	series []series
	plane  *plane
	note   string
}

// margins is the room that a panel needs around its axes.
type margins struct{ left, right, bottom, top vg.Length }

// placedPanel is a panel with its place on the page.
type placedPanel struct {
	panel
	area            vg.Rectangle
	across, up, bar scale
	legend          legend
	// heading is the title, and what a plane's colours mean.
	heading string
}

// page is a figure that has been laid out.
type page struct {
	// size is that of the sheet, and content that of what is on it, both before the zoom.
	size, content vg.Point
	zoom          vg.Length
	title, notes  string
	// notesTop is the height from which the notes hang.
	notesTop vg.Length
	panels   []placedPanel
	text     *typesetter
}

// narrowestText is the least room, in points, that a page of its own size gives its title and notes.
const narrowestText = 230

// layOut lines up the panels' axes in rows and columns. A side of the page that is not set is as long as they need.
func (f Figure) layOut() page {
	pg := page{zoom: 1, text: newTypesetter()}
	grid := pg.placePanels(f.rows)
	room := max(grid.X-2*gap, narrowestText)
	if f.size.X > 0 {
		room = f.size.X - 2*gap
	}
	pg.title, pg.notes = wrap(f.title, pg.titleStyle(), room), wrap(strings.Join(f.notes, "\n"), pg.noteStyle(), room)
	head, foot := blockSize(pg.title, pg.titleStyle()), blockSize(pg.notes, pg.noteStyle())
	pg.content = vg.Point{X: max(grid.X, head.X, foot.X), Y: head.Y + grid.Y + foot.Y}
	pg.size = vg.Point{X: cmp.Or(f.size.X, pg.content.X), Y: cmp.Or(f.size.Y, pg.content.Y)}
	shift := vg.Point{X: (pg.size.X - grid.X) / 2, Y: foot.Y + (pg.size.Y-pg.content.Y)/2}
	pg.notesTop = shift.Y
	for i, p := range pg.panels {
		pg.panels[i].area = vg.Rectangle{Min: p.area.Min.Add(shift), Max: p.area.Max.Add(shift)}
	}
	return pg
}

// blockSize is the room that text takes across the page, with its margins.
func blockSize(markup string, style text.Style) vg.Point {
	if markup == "" {
		return vg.Point{}
	}
	return vg.Point{X: style.Width(markup) + 2*gap, Y: style.Height(markup) + gap}
}

// placePanels starts at the origin, and returns the size of the grid.
func (pg *page) placePanels(rows [][]panel) vg.Point {
	size := vg.Point{X: gap, Y: gap}
	if len(rows) == 0 {
		return size
	}
	columns := len(rows[0])
	before, after := make([]vg.Length, columns), make([]vg.Length, columns)
	above, below := make([]vg.Length, len(rows)), make([]vg.Length, len(rows))
	for row, panels := range rows {
		for column, p := range panels {
			placed, m := pg.measure(p)
			pg.panels = append(pg.panels, placed)
			before[column], after[column] = max(before[column], m.left), max(after[column], p.size.X+m.right)
			above[row], below[row] = max(above[row], p.size.Y+m.top), max(below[row], m.bottom)
		}
	}

	lefts, bottoms := make([]vg.Length, columns), make([]vg.Length, len(rows))
	for column := range columns {
		lefts[column] = size.X + before[column]
		size.X = lefts[column] + after[column] + gap
	}
	for row := len(rows) - 1; row >= 0; row-- {
		bottoms[row] = size.Y + below[row]
		size.Y = bottoms[row] + above[row] + gap
	}
	for i := range pg.panels {
		corner := vg.Point{X: lefts[i%columns], Y: bottoms[i/columns]}
		pg.panels[i].area = vg.Rectangle{Min: corner, Max: corner.Add(pg.panels[i].size)}
	}
	return size
}

func (pg *page) titleStyle() text.Style { return pg.text.style(titleSize, text.XCenter, text.YTop) }

func (pg *page) noteStyle() text.Style { return pg.text.style(labelSize, text.XCenter, text.YTop) }

func (pg *page) headingStyle() text.Style {
	return pg.text.style(labelSize, text.XCenter, text.YBottom)
}

func (pg *page) measure(p panel) (placedPanel, margins) {
	placed := placedPanel{panel: p}
	if p.note != "" {
		placed.note = wrap(strings.TrimSpace(p.title+"\n"+p.note), pg.noteStyle(), p.size.X)
		overhang := max(0, pg.noteStyle().Width(placed.note)-p.size.X) / 2
		return placed, margins{left: overhang, right: overhang, top: max(0, pg.noteStyle().Height(placed.note)-p.size.Y)}
	}
	placed.across, placed.up = newScale(p.x, p.size.X, bottomEdge, pg.text), newScale(p.y, p.size.Y, leftEdge, pg.text)
	placed.legend = newLegend(p.series, p.size.X+placed.up.depth(), pg.text)
	overhang := max(placed.across.widest, placed.across.name.Width(placed.across.label)-p.size.X) / 2
	m := margins{
		left:   max(placed.up.depth(), overhang, placed.legend.width-p.size.X),
		right:  max(overhang, 2*gap),
		bottom: placed.across.depth() + placed.legend.height,
		top:    max(tickSize, placed.up.name.Width(placed.up.label)-p.size.Y) / 2,
	}
	placed.heading = p.title
	if p.plane != nil {
		placed.bar = newScale(p.plane.colours, max(p.size.Y, shortestBar), rightEdge, pg.text)
		m.right = max(m.right, gap+barWidth+placed.bar.depth()+gap/2)
		m.top = max(m.top, placed.bar.length-p.size.Y+tickSize/2)
		placed.heading = strings.TrimSpace(p.title + "\n" + p.plane.label)
	}
	if placed.heading != "" {
		style := pg.headingStyle()
		placed.heading = wrap(placed.heading, style, max(p.size.X+m.right, shortestLabel))
		m.top = max(m.top, placed.headingRise()+style.Height(placed.heading))
		m.right = max(m.right, style.Width(placed.heading)-p.size.X)
	}
	return placed, m
}

// headingRise is how far above the axes the heading starts, clear of a colour bar's top number.
func (p placedPanel) headingRise() vg.Length { return max(0, p.bar.length-p.size.Y) + 0.75*gap }

func (pg *page) draw(canvas vg.Canvas) {
	c := draw.Canvas{Canvas: canvas, Rectangle: vg.Rectangle{Max: pg.size}}
	// Pixels start white, and take the zoom from their resolution.
	if _, isPixels := canvas.(pixelCanvas); !isPixels {
		c.Scale(float64(pg.zoom), float64(pg.zoom))
		c.SetColor(color.White)
		c.Fill(c.Path())
	}
	c.FillText(pg.titleStyle(), vg.Point{X: pg.size.X / 2, Y: (pg.size.Y+pg.content.Y)/2 - gap}, pg.title)
	c.FillText(pg.noteStyle(), vg.Point{X: pg.size.X / 2, Y: pg.notesTop}, pg.notes)
	for _, p := range pg.panels {
		pg.drawPanel(draw.Canvas{Canvas: canvas, Rectangle: p.area}, p)
	}
}

func (pg *page) drawPanel(c draw.Canvas, p placedPanel) {
	if p.note != "" {
		height := pg.noteStyle().Height(p.note)
		c.FillText(pg.noteStyle(), vg.Point{X: c.Center().X, Y: c.Min.Y + max(height, (p.size.Y+height)/2)}, p.note)
		return
	}
	if p.plane != nil {
		p.plane.draw(c, p.bar)
	}
	for _, s := range p.series {
		s.draw(c, p.x, p.y)
	}
	p.across.draw(c)
	p.up.draw(c)
	frame(c)
	// A wide heading reaches over the colour bar, and a wide legend under the upright axis.
	headingWidth := max(p.size.X, pg.headingStyle().Width(p.heading))
	c.FillText(pg.headingStyle(), vg.Point{X: c.Min.X + headingWidth/2, Y: c.Max.Y + p.headingRise()}, p.heading)
	p.legend.draw(c, vg.Point{X: min(c.Center().X-p.legend.width/2, c.Max.X-p.legend.width), Y: c.Min.Y - p.across.depth()})
}

func frame(c draw.Canvas) {
	c.SetLineStyle(rule)
	c.Stroke(c.Path())
}

package figure

import (
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	sampleLength = 16
	legendLine   = tickSize + 3
)

// legend lists a panel's labelled series beneath it, in as many columns as fit.
type legend struct {
	entries            []series
	style              text.Style
	columns            int
	columnWidth, width vg.Length
}

func newLegend(all []series, room vg.Length, t *typesetter) legend {
	l := legend{style: t.style(tickSize, text.XLeft, text.YCenter), columns: 1}
	for _, s := range all {
		if s.label != "" {
			l.entries = append(l.entries, s)
			l.columnWidth = max(l.columnWidth, sampleLength+2*gap+l.style.Width(s.label))
		}
	}
	if len(l.entries) > 0 {
		l.columns = max(1, min(len(l.entries), int((room+gap)/l.columnWidth)))
		l.width = vg.Length(l.columns)*l.columnWidth - gap
	}
	return l
}

func (l legend) height() vg.Length {
	if len(l.entries) == 0 {
		return 0
	}
	return gap/2 + legendLine*vg.Length((len(l.entries)+l.columns-1)/l.columns)
}

// draw hangs the legend from the middle of its top edge.
func (l legend) draw(c draw.Canvas, top vg.Point) {
	for i, s := range l.entries {
		x := top.X - l.width/2 + vg.Length(i%l.columns)*l.columnWidth
		y := top.Y - gap/2 - legendLine*(vg.Length(i/l.columns)+0.5)
		if s.line {
			c.StrokeLine2(s.lineStyle(), x, y, x+sampleLength, y)
		}
		s.mark(c, vg.Point{X: x + sampleLength/2, Y: y})
		c.FillText(l.style, vg.Point{X: x + sampleLength + gap/2, Y: y}, s.label)
	}
}

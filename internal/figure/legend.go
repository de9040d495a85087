package figure

import (
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const sampleLength = 16

// legend lists a panel's labelled series beneath it, in as many columns as fit.
type legend struct {
	entries                    []series
	style                      text.Style
	columns                    int
	columnWidth, width, height vg.Length
	// tops holds how far each entry lies below the legend's top edge.
	tops []vg.Length
}

func newLegend(all []series, room vg.Length, t *typesetter) legend {
	l := legend{style: t.style(tickSize, text.XLeft, text.YTop), columns: 1}
	for _, s := range all {
		if s.label != "" {
			s.label = wrap(s.label, l.style, room-sampleLength-gap)
			l.entries = append(l.entries, s)
			l.columnWidth = max(l.columnWidth, sampleLength+2*gap+l.style.Width(s.label))
		}
	}
	if len(l.entries) == 0 {
		return l
	}
	l.columns = max(1, min(len(l.entries), int((room+gap)/l.columnWidth)))
	l.width, l.height = vg.Length(l.columns)*l.columnWidth-gap, gap/2
	var top vg.Length
	for i, s := range l.entries {
		if i%l.columns == 0 {
			top = l.height
		}
		l.tops, l.height = append(l.tops, top), max(l.height, top+l.style.Height(s.label)+labelGap)
	}
	return l
}

// draw hangs the legend from its top left corner.
func (l legend) draw(c draw.Canvas, corner vg.Point) {
	for i, s := range l.entries {
		x, top := corner.X+vg.Length(i%l.columns)*l.columnWidth, corner.Y-l.tops[i]
		y := top - 0.6*tickSize
		if s.line {
			c.StrokeLine2(s.lineStyle(), x, y, x+sampleLength, y)
		}
		s.mark(c, vg.Point{X: x + sampleLength/2, Y: y})
		c.FillText(l.style, vg.Point{X: x + sampleLength + gap/2, Y: top}, s.label)
	}
}

package figure

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type edge int

const (
	bottomEdge edge = iota
	leftEdge
	rightEdge
)

// labelGap parts a tick from its number, and the numbers from the axis's label.
const labelGap = 2

// shortestLabel is the least room that a label gets, however short its axis.
const shortestLabel = 60

// scale is an axis as drawn along one edge. It stands in for plot.Axis, which
// has no right edge for a colour bar, and pads the data by amounts that would
// spoil equal aspect and the alignment of panels.
type scale struct {
	axis
	edge           edge
	length, widest vg.Length
	marks          []plot.Tick
	numbers, name  text.Style
}

func newScale(a axis, length vg.Length, e edge, t *typesetter) scale {
	s := scale{axis: a, edge: e, length: length, marks: a.ticks(length, e != bottomEdge)}
	switch e {
	case bottomEdge:
		s.numbers, s.name = t.style(tickSize, text.XCenter, text.YTop), t.style(labelSize, text.XCenter, text.YBottom)
	case leftEdge:
		s.numbers, s.name = t.style(tickSize, text.XRight, text.YCenter), t.style(labelSize, text.XCenter, text.YTop)
	case rightEdge:
		s.numbers, s.name = t.style(tickSize, text.XLeft, text.YCenter), t.style(labelSize, text.XCenter, text.YBottom)
	}
	if e != bottomEdge {
		s.name.Rotation = math.Pi / 2
	}
	s.label = wrap(s.label, s.name, max(length+gap, shortestLabel))
	for _, mark := range s.marks {
		s.widest = max(s.widest, s.numbers.Width(mark.Label))
	}
	return s
}

// depth is how far the scale reaches out from its edge.
func (s scale) depth() vg.Length {
	numbers := s.widest + labelGap
	if s.edge == bottomEdge {
		numbers = tickSize
	}
	if s.label == "" {
		return tickLength + numbers
	}
	return tickLength + numbers + 2*labelGap + s.name.Height(s.label)
}

func (s scale) draw(c draw.Canvas) {
	place := func(fraction float64, out vg.Length) vg.Point {
		switch s.edge {
		case bottomEdge:
			return vg.Point{X: c.X(fraction), Y: c.Min.Y - out}
		case leftEdge:
			return vg.Point{X: c.Min.X - out, Y: c.Y(fraction)}
		}
		return vg.Point{X: c.Max.X + out, Y: c.Y(fraction)}
	}
	var ticks vg.Path
	for _, mark := range s.marks {
		fraction := s.fraction(mark.Value)
		ticks.Move(place(fraction, 0))
		if mark.IsMinor() {
			ticks.Line(place(fraction, tickLength/2))
			continue
		}
		ticks.Line(place(fraction, tickLength))
		c.FillText(s.numbers, place(fraction, tickLength+labelGap), mark.Label)
	}
	if len(ticks) > 0 {
		c.SetLineStyle(rule)
		c.Stroke(ticks)
	}
	c.FillText(s.name, place(0.5, s.depth()), s.label)
}

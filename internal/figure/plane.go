package figure

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strings"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	barWidth    = 8
	shortestBar = 45
	shades      = 256
)

// missing marks a site whose value is not a number.
var missing = color.RGBA{R: 200, G: 200, B: 200, A: 255}

// colourMap runs through anchors taken from viridis (van der Walt and Smith, CC0), evenly in CIELAB lightness.
var colourMap = sync.OnceValue(func() (colours [shades]color.RGBA) {
	var anchors []color.Color
	for _, hex := range []uint32{0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725} {
		anchors = append(anchors, rgb(hex))
	}
	// Neither call can fail: the anchors rise in lightness, and each shade is in range.
	ramp, _ := moreland.NewLuminance(anchors)
	ramp.SetMax(shades)
	for i := range colours {
		shade, _ := ramp.At(float64(i) + 0.5)
		colours[i] = color.RGBAModel.Convert(shade).(color.RGBA)
	}
	return colours
})

func rgb(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// plane is one quantity on a plane of sites, shown by colour.
type plane struct {
	sites   [2]int
	values  []float64
	label   string
	colours axis
	lines   []fieldLine
}

// quantity is what a plane shows.
type quantity struct {
	name, unit string
	// reach is the value up to which the colours go at least.
	reach float64
}

func (q quantity) label() string { return q.name + q.unit }

// show colours the panel. If the values are all alike, it states them in a note instead.
func (p panel) show(q quantity, sites [2]int, values []float64) panel {
	low, high := huge, -huge
	for _, v := range values {
		if drawable(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	colours := axis{low: min(0, low), high: max(q.reach, high)}
	switch {
	case low > high:
		p.note = q.name + " is not finite"
		return p
	case alike(low, high):
		p.note = q.uniform(low, high) + " throughout the plane"
		return p
	case high-low < (colours.high-colours.low)/3:
		// From zero, the values would share a few shades.
		colours = axis{low: low, high: high}
	}
	p.plane = &plane{sites: sites, values: values, label: q.label(), colours: colours}
	return p
}

// alike reports whether a range is no wider than what a converged solve leaves of a uniform field.
func alike(low, high float64) bool { return high-low <= 1e-6*max(1, -low, high) }

// uniform states the one value of a quantity whose range is alike.
func (q quantity) uniform(low, high float64) string {
	// Adding zero turns −0 into 0.
	value, relation := math.Round(high*1e5)/1e5+0, "≈"
	if max(high-value, value-low) < 1e-12 {
		relation = "="
	}
	return withMinus(fmt.Sprintf("%s %s %.6g%s", q.name, relation, value, strings.NewReplacer("  [", " ", "]", "").Replace(q.unit)))
}

func (p *plane) image() *image.RGBA {
	colours := colourMap()
	img := image.NewRGBA(image.Rect(0, 0, p.sites[0], p.sites[1]))
	for i, v := range p.values {
		shade := missing
		if drawable(v) {
			shade = colours[min(shades-1, int(shades*p.colours.fraction(v)))]
		}
		img.SetRGBA(i%p.sites[0], p.sites[1]-1-i/p.sites[0], shade)
	}
	return img
}

// draw fills the canvas, and puts the colour bar to its right.
func (p *plane) draw(c draw.Canvas, bar scale) {
	c.DrawImage(c.Rectangle, p.image())
	p.drawLines(c)

	ramp := image.NewRGBA(image.Rect(0, 0, 1, shades))
	for i, shade := range colourMap() {
		ramp.SetRGBA(0, shades-1-i, shade)
	}
	c.Min.X = c.Max.X + gap
	c.Max = c.Min.Add(vg.Point{X: barWidth, Y: bar.length})
	c.DrawImage(c.Rectangle, ramp)
	bar.draw(c)
	frame(c)
}

package figure

import (
	"slices"
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// The size and place of subscripts and superscripts, in units of the font's size.
const (
	scriptSize  = 0.72
	subscript   = -0.2
	superscript = 0.38
)

// leading is the distance between lines, in units of the font's size.
const leading = 1.25

// letter is one character of marked-up text.
type letter struct {
	char   rune
	italic bool
	// rise is 0, subscript or superscript.
	rise vg.Length
}

// parseMarkup reads the notation that the package's overview describes.
func parseMarkup(markup string) []letter {
	var letters []letter
	var inMath, inGroup bool
	var rise vg.Length
	for _, char := range markup {
		switch {
		case char == '$':
			inMath, inGroup, rise = !inMath, false, 0
		case inMath && char == '_':
			rise = subscript
		case inMath && char == '^':
			rise = superscript
		case inMath && char == '{':
			inGroup = true
		case inMath && char == '}':
			inGroup, rise = false, 0
		default:
			letters = append(letters, letter{char, inMath && unicode.IsLetter(char), rise})
			if !inGroup {
				rise = 0
			}
		}
	}
	return letters
}

// typesetter is a text.Handler that draws markup as outlines. It
// serves one drawing at a time.
type typesetter struct {
	glyphs map[glyphKey]glyph
	buffer sfnt.Buffer
}

type glyphKey struct {
	char   rune
	italic bool
}

// glyph is a character's shape at the font size 1.
type glyph struct {
	outline vg.Path
	advance vg.Length
}

func newTypesetter() *typesetter { return &typesetter{glyphs: map[glyphKey]glyph{}} }

func (t *typesetter) style(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{Color: ink, Font: font.From(plot.DefaultFont, size), XAlign: x, YAlign: y, Handler: t}
}

func (t *typesetter) Cache() *font.Cache { return font.DefaultCache }

// Lines keeps the text whole, since Box and Draw set its lines themselves.
func (t *typesetter) Lines(markup string) []string { return []string{markup} }

// Extents claims no descent, so that gonum aligns text by its Box alone.
func (t *typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: f.Size, Height: f.Size}
}

func (t *typesetter) Box(markup string, f font.Font) (width, height, depth vg.Length) {
	for line := range strings.SplitSeq(markup, "\n") {
		width = max(width, t.width(line, f.Size))
	}
	return width, (0.9 + leading*vg.Length(strings.Count(markup, "\n"))) * f.Size, 0.25 * f.Size
}

func (t *typesetter) width(line string, size vg.Length) vg.Length {
	return t.set(line, size, func(glyph, vg.Point, vg.Length) {})
}

func (t *typesetter) Draw(c vg.Canvas, markup string, style text.Style, at vg.Point) {
	_, height, depth := t.Box(markup, style.Font)
	start := vg.Point{Y: vg.Length(style.YAlign)*(height+depth) + depth}
	var path vg.Path
	put := func(g glyph, origin vg.Point, size vg.Length) {
		place := func(p vg.Point) vg.Point { return p.Scale(size).Add(origin).Add(start) }
		for _, part := range g.outline {
			part.Pos = place(part.Pos)
			if part.Type == vg.CurveComp {
				part.Control = []vg.Point{place(part.Control[0]), place(part.Control[1])}
			}
			path = append(path, part)
		}
	}
	for _, line := range slices.Backward(strings.Split(markup, "\n")) {
		start.X = vg.Length(style.XAlign) * t.width(line, style.Font.Size)
		t.set(line, style.Font.Size, put)
		start.Y += leading * style.Font.Size
	}
	if len(path) == 0 {
		return
	}
	c.Push()
	c.Translate(at)
	c.Rotate(style.Rotation)
	c.SetColor(style.Color)
	c.Fill(path)
	c.Pop()
}

// set gives each glyph its origin and size, and returns the line's width.
func (t *typesetter) set(markup string, size vg.Length, put func(g glyph, origin vg.Point, size vg.Length)) vg.Length {
	// A subscript and a superscript both start where their base ends.
	var width, baseEnd, pen, rise vg.Length
	for _, l := range parseMarkup(markup) {
		scale := size
		if l.rise == 0 {
			pen = width
		} else {
			scale *= scriptSize
			if l.rise != rise {
				pen = baseEnd + l.slant()*size
			}
		}
		g := t.glyph(glyphKey{l.char, l.italic})
		put(g, vg.Point{X: pen, Y: l.rise * size}, scale)
		pen += g.advance * scale
		width, rise = max(width, pen), l.rise
		if l.rise == 0 {
			baseEnd = pen
		}
	}
	return width
}

// slant moves a superscript clear of an italic base.
func (l letter) slant() vg.Length { return max(0, l.rise/5) }

func (t *typesetter) glyph(key glyphKey) glyph {
	if g, known := t.glyphs[key]; known {
		return g
	}
	wanted := font.Font{Typeface: "Liberation", Variant: "Serif"}
	if key.italic {
		wanted.Style = xfont.StyleItalic
	}
	face := t.Cache().Lookup(wanted, 1).Face
	em := fixed.I(int(face.UnitsPerEm()))
	// The fonts are compiled in, and a character that they lack gets glyph 0, a box.
	index, _ := face.GlyphIndex(&t.buffer, key.char)
	advance, _ := face.GlyphAdvance(&t.buffer, index, em, xfont.HintingNone)
	segments, _ := face.LoadGlyph(&t.buffer, index, em, nil)
	g := glyph{outline(segments, vg.Length(em)), vg.Length(advance) / vg.Length(em)}
	if key.italic && (unicode.IsUpper(key.char) || key.char == 'f') {
		// These lean out of their box, into what follows.
		g.advance += 0.06
	}
	t.glyphs[key] = g
	return g
}

func outline(segments sfnt.Segments, em vg.Length) vg.Path {
	var path vg.Path
	for _, segment := range segments {
		var p [len(segment.Args)]vg.Point
		for i, arg := range segment.Args {
			p[i] = vg.Point{X: vg.Length(arg.X) / em, Y: -vg.Length(arg.Y) / em}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			// PDF has only cubic curves.
			from, pull := path[len(path)-1].Pos, p[0].Scale(2)
			path.CubeTo(from.Add(pull).Scale(1.0/3), p[1].Add(pull).Scale(1.0/3), p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
	}
	return path
}

package figure

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"strings"

	xdraw "golang.org/x/image/draw"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const printDPI = 300

// Figure is a grid of panels, ready to be written.
type Figure struct {
	title string
	rows  [][]panel
	// dpi is a PNG's resolution.
	dpi int
	// err is a fault in the data, which Write reports.
	err error
}

// CheckFormat reports why Write would refuse this format.
func CheckFormat(format string) error {
	switch canonical(format) {
	case "png", "svg", "pdf":
		return nil
	}
	return fmt.Errorf("%q is not a figure format; use png, svg or pdf", format)
}

func canonical(format string) string { return strings.ToLower(strings.TrimPrefix(format, ".")) }

// Write draws the figure as "png", "svg" or "pdf"; a file's extension also
// serves. If the format or the data are at fault, it writes nothing.
func (f Figure) Write(w io.Writer, format string) error {
	if err := CheckFormat(format); err != nil {
		return err
	}
	if f.err != nil {
		return f.err
	}
	if len(f.rows) == 0 {
		return errNothingToDraw
	}
	page := f.layOut()
	switch canonical(format) {
	case "png":
		canvas := vgimg.NewWith(vgimg.UseWH(page.size.X, page.size.Y), vgimg.UseDPI(f.dpi))
		page.draw(pixelCanvas{canvas})
		return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, canvas.Image())
	case "svg":
		canvas := vgsvg.New(page.size.X, page.size.Y)
		page.draw(vectorCanvas{canvas})
		var svg bytes.Buffer
		if _, err := canvas.WriteTo(&svg); err != nil {
			return err
		}
		// Gonum labels the PNGs that it embeds as JPEG, which strict readers refuse.
		_, err := w.Write(bytes.ReplaceAll(svg.Bytes(), []byte("data:image/jpg;"), []byte("data:image/png;")))
		return err
	default:
		canvas := vgpdf.New(page.size.X, page.size.Y)
		page.draw(vectorCanvas{pdfCanvas{canvas}})
		_, err := canvas.WriteTo(w)
		return err
	}
}

// pixelCanvas copies images straight to the pixels. The canvas's own way is slow, and blurs the sites.
type pixelCanvas struct{ *vgimg.Canvas }

func (c pixelCanvas) DrawImage(area vg.Rectangle, img image.Image) {
	dots := func(l vg.Length) int { return int(math.Round(l.Dots(c.DPI()))) }
	height := c.Image().Bounds().Dy()
	target := image.Rect(dots(area.Min.X), height-dots(area.Max.Y), dots(area.Max.X), height-dots(area.Min.Y))
	xdraw.NearestNeighbor.Scale(c.Image(), target, img, img.Bounds(), xdraw.Src, nil)
}

// vectorCanvas enlarges images before it embeds them, so that a reader's smoothing keeps the sites sharp.
type vectorCanvas struct{ vg.Canvas }

func (c vectorCanvas) DrawImage(area vg.Rectangle, img image.Image) {
	size := img.Bounds().Size()
	enlarge := func(pixels int, l vg.Length) int { return pixels * int(math.Ceil(l.Dots(printDPI)/float64(pixels))) }
	large := image.NewRGBA(image.Rect(0, 0, enlarge(size.X, area.Size().X), enlarge(size.Y, area.Size().Y)))
	xdraw.NearestNeighbor.Scale(large, large.Bounds(), img, img.Bounds(), xdraw.Src, nil)
	c.Canvas.DrawImage(area, large)
}

// pdfCanvas turns images the right way up. Gonum's PDF canvas mirrors them from top to bottom.
type pdfCanvas struct{ vg.Canvas }

func (c pdfCanvas) DrawImage(area vg.Rectangle, img image.Image) {
	c.Push()
	c.Translate(vg.Point{Y: area.Min.Y + area.Max.Y})
	c.Scale(1, -1)
	c.Canvas.DrawImage(area, img)
	c.Pop()
}

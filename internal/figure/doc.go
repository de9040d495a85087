// Package figure draws results for print, as PNG, SVG or PDF.
//
// Each exported function arranges plain data into a [Figure], and [Figure.Write]
// draws it. A value that an axis cannot show, such as NaN, or zero on a
// logarithmic one, is left out. Legends lie outside the axes. Lines and markers
// differ in shape as well as in colour, and the colour map rises evenly in
// lightness, so a figure also reads in grey. A panel that would be one
// colour or one dot gives way to a note that states its value.
//
// # Text
//
// Titles and labels are plain text, with mathematics between dollar signs:
// letters are then italic, and _ and ^ lower or raise the next character or
// {group}, as in "$M_W^2$". Text is drawn as glyph outlines, because gonum's PDF
// fonts have no Greek and an SVG cannot count on its reader's fonts.
//
// # Cost
//
// A plane of a lattice is one image in every format, and a long line is thinned
// to what print resolves. The package does no work until a figure is written.
package figure

package figure

import (
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// wrap breaks markup into lines that fit the room: between phrases, which two spaces part, or else between words.
func wrap(markup string, style text.Style, room vg.Length) string {
	var lines []string
	for paragraph := range strings.SplitSeq(markup, "\n") {
		for _, line := range fill(paragraph, "  ", style, room) {
			lines = append(lines, fill(line, " ", style, room)...)
		}
	}
	return strings.Join(lines, "\n")
}

// fill puts as many pieces on each line as fit. It never breaks within mathematics.
func fill(markup, space string, style text.Style, room vg.Length) []string {
	pieces := strings.Split(markup, space)
	lines := []string{pieces[0]}
	for _, piece := range pieces[1:] {
		last := &lines[len(lines)-1]
		if strings.Count(*last, "$")%2 == 1 || style.Width(*last+space+piece) <= room {
			*last += space + piece
		} else {
			lines = append(lines, piece)
		}
	}
	return lines
}

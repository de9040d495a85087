package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/inputfile"
)

const (
	maxFileSize = 1 << 30
	// sampleSize bytes tell text from other files.
	sampleSize = 4096
)

// ErrNotText is what Open's error wraps for a file that is neither text nor a workbook.
var ErrNotText = errors.New("it is not text")

// Text is a file's characters, with Unix line ends.
type Text struct{ path, content string }

// Open reads a file in UTF-8 or UTF-16. Other code pages pass too, since they spell names and numbers in ASCII.
func Open(path string) (Text, error) {
	file, size, err := inputfile.Open(path)
	if err != nil {
		return Text{}, err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	sample, err := io.ReadAll(io.NewSectionReader(file, 0, sampleSize))
	if err != nil {
		return Text{}, err
	}
	if isWorkbook(sample) {
		return Text{}, fault.BadInputf("%s is a spreadsheet's workbook; save its sheet as CSV or as tab-separated text", path)
	}
	start, _, _ := transform.Bytes(decoder(sample), sample)
	if isBinary(start) {
		return Text{}, fault.BadInputf("%s: %w; save the table as CSV in UTF-8", path, ErrNotText)
	}
	if size > maxFileSize {
		return Text{}, fault.BadInputf("%s has %d bytes, and a table may have %d; keep fewer rows", path, size, maxFileSize)
	}
	data, err := io.ReadAll(transform.NewReader(file, decoder(sample)))
	if err != nil {
		return Text{}, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return Text{path, strings.NewReplacer("\r\n", "\n", "\r", "\n", endOfFile, "").Replace(string(data))}, nil
}

// endOfFile is the Ctrl-Z of DOS programs.
const endOfFile = "\x1a"

// isBinary goes by control characters, in a signature or throughout. A stray one may have been pasted into a cell.
func isBinary(start []byte) bool {
	const signatureSize = 16
	count := 0
	for i, char := range start {
		if char >= ' ' || strings.ContainsRune("\t\n\f\r"+endOfFile, rune(char)) {
			continue
		}
		if i < signatureSize {
			return true
		}
		count++
	}
	return count > len(start)/20
}

// decoder goes by the byte-order mark, or else by the zero halves of the first two characters.
func decoder(sample []byte) transform.Transformer {
	unmarked := encoding.Nop
	switch {
	case len(sample) < 4:
	case sample[0] == 0 && sample[2] == 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case sample[1] == 0 && sample[3] == 0:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return unicode.BOMOverride(unmarked.NewDecoder())
}

// isWorkbook knows .xls by its signature, and .xlsx, .ods and .numbers by the names in their archives.
func isWorkbook(sample []byte) bool {
	if bytes.HasPrefix(sample, []byte("\xd0\xcf\x11\xe0")) {
		return true
	}
	for _, name := range []string{"[Content_Types].xml", "_rels/", "docProps/", "xl/work", "opendocument.spreadsheet", "Index/Document.iwa"} {
		if bytes.HasPrefix(sample, []byte("PK")) && bytes.Contains(sample, []byte(name)) {
			return true
		}
	}
	return false
}

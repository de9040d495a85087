package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
	"github.com/sphaleron-lattice/sphaleron/internal/inputfile"
)

const maxFileSize = 1 << 20

func readFile(path string) ([]byte, error) {
	file, size, err := inputfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if size > maxFileSize {
		return nil, fault.BadInputf("%s has %d bytes, too many for a parameter file; name a TOML file of flags", path, size)
	}
	return io.ReadAll(io.LimitReader(file, maxFileSize))
}

// decode returns the text with Unix line ends. Bytes that are not UTF-8 stay, since
// they do no harm in a comment.
func decode(data []byte) (string, error) {
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("its text cannot be decoded (%w); save it as UTF-8", err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("it is not text; name a TOML file of flags")
	}
	// DOS programs end a file with Ctrl-Z.
	text := strings.TrimSuffix(string(data), "\x1a")
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), nil
}

// wideEncoding goes by the byte-order mark, or else by the zero half of the first character.
func wideEncoding(data []byte) encoding.Encoding {
	start := string(data[:min(len(data), 4)])
	switch {
	case start == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(start, "\xfe\xff") || strings.IndexByte(start, 0) == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(start, "\xff\xfe") || strings.IndexByte(start, 0) == 1:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return nil
}

package inputfile

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// plainLines gives text Unix line ends, and drops the Ctrl-Z with which DOS programs end a file.
var plainLines = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "")

// DecodeText returns text in UTF-8, UTF-16 or UTF-32 as UTF-8, with Unix line ends and no byte-order mark.
// The bytes of other code pages stay as they are, since those spell names and numbers in ASCII.
func DecodeText(data []byte) string {
	// These decoders do not fail. They put U+FFFD in place of what they cannot read.
	decoded, _ := encodingOf(data).NewDecoder().Bytes(data)
	return plainLines.Replace(strings.TrimPrefix(string(decoded), "\ufeff"))
}

// encodingOf goes by the byte-order mark, or else by the zero byte that an ASCII character has in UTF-16.
func encodingOf(data []byte) encoding.Encoding {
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
	return encoding.Nop
}

package gauge

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/bits"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/fieldfile/field"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// The types of LIME records.
const (
	formatRecord   = "ildg-format"
	nameRecord     = "ildg-data-lfn"
	binaryRecord   = "ildg-binary-data"
	checksumRecord = "scidac-checksum"
)

// ildgFormat leaves out the gauge group, because some programs call every group su3gauge.
type ildgFormat struct {
	Precision int `xml:"precision"`
	Rows      int `xml:"rows"`
	LX        int `xml:"lx"`
	LY        int `xml:"ly"`
	LZ        int `xml:"lz"`
	LT        int `xml:"lt"`
}

type scidacChecksum struct {
	A string `xml:"suma"`
	B string `xml:"sumb"`
}

// ildgFile holds the records that matter. Only data is always there.
type ildgFile struct {
	format   *ildgFormat
	data     *io.SectionReader
	checksum *scidacChecksum
}

// ReadILDG verifies a whole file, and returns its time slice t. The extents n,
// which may be zero, serve only if the file states none.
func ReadILDG(file *io.SectionReader, n model.Extents, t int) (field.Stored, error) {
	parts, err := splitILDG(file)
	if err != nil {
		return field.Stored{}, err
	}
	sample, err := readSample(parts.data)
	if err != nil {
		return field.Stored{}, err
	}
	l := &links{data: parts.data}
	if parts.format != nil {
		err = l.describe(*parts.format, sample)
	} else {
		err = l.infer(n, sample)
	}
	if err == nil && parts.checksum != nil {
		err = parts.checksum.verify(l)
	}
	if err != nil {
		return field.Stored{}, err
	}
	stored, err := l.survey(t)
	if parts.format == nil {
		stored.Warnings = append(stored.Warnings, fmt.Sprintf("The file states no extents; by --n and its size it was read as %s.", l.shape()))
	}
	if parts.checksum == nil {
		stored.Warnings = append(stored.Warnings, noChecksum)
	}
	return stored, err
}

func splitILDG(file *io.SectionReader) (parts ildgFile, err error) {
	records, err := readRecords(file)
	if err != nil {
		return parts, err
	}
	for _, r := range records {
		switch {
		case r.kind == formatRecord:
			parts.format, err = decodeXML[ildgFormat](r)
		// A later checksum belongs to some other record.
		case r.kind == checksumRecord && parts.data != nil && parts.checksum == nil:
			parts.checksum, err = decodeXML[scidacChecksum](r)
		case r.kind == binaryRecord && parts.data != nil:
			err = exit.BadInputf("it holds several configurations; keep one in a file")
		case r.kind == binaryRecord:
			parts.data = r.data
		}
		if err != nil {
			return parts, err
		}
	}
	if parts.data == nil {
		return parts, exit.BadInputf("it is truncated, or not a gauge configuration: it has no record %q", binaryRecord)
	}
	return parts, nil
}

// describe takes the extents and the layout from a format record.
func (l *links) describe(format ildgFormat, sample []byte) error {
	l.n, l.timeSlices = model.Extents{format.LX, format.LY, format.LZ}, format.LT
	if err := l.checkExtents(); err != nil {
		return err
	}
	if format.Precision != 32 && format.Precision != 64 {
		return exit.BadInputf("its record %q gives the precision %d; that must be 32 or 64", formatRecord, format.Precision)
	}
	l.layout = layout{field.Encoding{Size: format.Precision / 8, BigEndian: true}, 2}
	// Whole matrices would pass for twice as many first rows, so the size alone cannot tell.
	if (format.Rows == 1 || l.holds(4)) && !l.fits(sample) {
		l.rows = 1
	}
	return l.checkSize()
}

// infer finds the layout of bare data from its unitarity, and the extent in time from its size.
func (l *links) infer(n model.Extents, sample []byte) error {
	double, single := written.Encoding, field.Encoding{Size: 4, BigEndian: true}
	layouts := []layout{{double, 2}, {single, 2}, {double, 1}, {single, 1}}
	found := slices.IndexFunc(layouts, func(candidate layout) bool { return candidate.fits(sample) })
	switch {
	case found < 0 && (startsAsSU3(double, sample) || startsAsSU3(single, sample)):
		return errSU3
	case found < 0:
		return exit.BadInputf("it has no record %q, and its data is not unitary in any layout of SU(2) links", formatRecord)
	}
	l.layout = layouts[found]
	sites := l.data.Size() / int64(l.siteSize())
	if n == (model.Extents{}) {
		return exit.BadInputf("it states no extents for its %d sites; give the spatial ones with --n", sites)
	}
	if err := n.Check(); err != nil {
		return exit.With(exit.BadInput, err)
	}
	l.n, l.timeSlices = n, int(sites)/n.Sites()
	if !l.holds(4 * l.rows) {
		return exit.BadInputf("its %d sites do not make whole time slices of --n=%v; give its true spatial extents", sites, n)
	}
	return l.checkExtents()
}

// scidacSums combines the CRC of each site with the site's number.
type scidacSums struct {
	siteSize int
	site     int
	a, b     uint32
}

func (s *scidacSums) add(data []byte) {
	for site := range slices.Chunk(data, s.siteSize) {
		crc := crc32.ChecksumIEEE(site)
		s.a ^= bits.RotateLeft32(crc, s.site%29)
		s.b ^= bits.RotateLeft32(crc, s.site%31)
		s.site++
	}
}

func (c scidacChecksum) verify(l *links) error {
	a, errA := parseHex(c.A)
	b, errB := parseHex(c.B)
	if errors.Join(errA, errB) != nil {
		return exit.BadInputf("its record %q is damaged: suma and sumb must be hexadecimal; use another copy", checksumRecord)
	}
	sums := scidacSums{siteSize: l.siteSize()}
	if err := l.scan(sums.add); err != nil {
		return err
	}
	if sums.a != a || sums.b != b {
		return exit.BadInputf("it is damaged: its data has the checksum %08x %08x, and it states %08x %08x; use another copy", sums.a, sums.b, a, b)
	}
	return nil
}

// WriteILDG writes f as one time slice, in the unitary gauge if it has a Higgs
// field. The file records name as its own.
func WriteILDG(w io.Writer, name string, f field.Field) error {
	const declaration = `<?xml version="1.0" encoding="UTF-8"?>`
	format := fmt.Sprintf(declaration+`<ildgFormat xmlns="http://www.lqcd.org/ildg"><version>1.2</version><field>su2gauge</field>`+
		`<rows>2</rows><precision>64</precision><lx>%d</lx><ly>%d</ly><lz>%d</lz><lt>1</lt></ildgFormat>`, f.N[0], f.N[1], f.N[2])
	_, err := w.Write(slices.Concat(
		textRecord(formatRecord, messageBegin, format),
		textRecord(nameRecord, 0, name),
		recordHeader(binaryRecord, 0, int64(f.N.Sites())*int64(written.siteSize()))))
	if err != nil {
		return err
	}
	sums := scidacSums{siteSize: written.siteSize()}
	if _, _, err := encode(w, f, sums.add); err != nil {
		return err
	}
	checksum := fmt.Sprintf(declaration+`<scidacChecksum><version>1.0</version><suma>%08x</suma><sumb>%08x</sumb></scidacChecksum>`, sums.a, sums.b)
	_, err = w.Write(textRecord(checksumRecord, messageEnd, checksum))
	return err
}

package sph

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/zeebo/xxh3"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/atomicfile"
	"github.com/sphaleron-lattice/sphaleron/internal/model"
)

// Content is what a file holds.
type Content struct {
	Model model.Model
	// State is the run's own record, or nil. It is stored without its white space.
	State json.RawMessage
	Field Planes[model.Site]
	Extra []Section
}

// Section is a named lattice of sites or of variations.
type Section struct {
	header sectionHeader
	plane  func(n model.Extents, z int) ([]byte, error)
}

// SiteSection returns a section that Reader.Sites reads.
func SiteSection(name string, planes Planes[model.Site]) Section {
	return Section{sectionHeader{name, sites}, planes.bytes}
}

// VariationSection returns a section that Reader.Variations reads.
func VariationSection(name string, planes Planes[model.Variation]) Section {
	return Section{sectionHeader{name, variations}, planes.bytes}
}

// Write stores content at path, atomically, and returns the field's checksum. It
// asks for each plane once: section by section, z ascending.
func Write(path string, mode atomicfile.Mode, content Content) (checksum string, err error) {
	err = atomicfile.Write(path, mode, func(draft *atomicfile.Draft) error {
		checksum, err = encode(draft, content)
		return err
	})
	return checksum, err
}

func encode(w io.Writer, content Content) (string, error) {
	m := content.Model
	sections := append([]Section{SiteSection(Field, content.Field)}, content.Extra...)
	head := header{Model: m, Couplings: couplings{m.Kappa(), m.Lambda(), m.V()}, State: content.State}
	for _, section := range sections {
		head.Sections = append(head.Sections, section.header)
	}
	start, headerSum, err := head.encode()
	if err != nil {
		return "", fmt.Errorf("cannot store the field: %w", err)
	}
	if _, err := w.Write(start); err != nil {
		return "", err
	}

	offset := int64(len(start))
	var digests []uint64
	for _, section := range sections {
		for z := range m.N[2] {
			data, err := section.plane(m.N, z)
			if err != nil {
				return "", err
			}
			digest := xxh3.Hash(data)
			digests = append(digests, digest)
			for _, part := range [][]byte{data, little.AppendUint64(nil, seal(headerSum, offset, digest))} {
				if _, err := w.Write(part); err != nil {
					return "", err
				}
				offset += int64(len(part))
			}
		}
	}
	return fieldChecksum(m.N, digests[:m.N[2]]), nil
}

package sph

import (
	"encoding/json"
	"fmt"

	"github.com/zeebo/xxh3"

	"github.com/sphaleron-lattice/sphaleron/internal/atomicfile"
	"github.com/sphaleron-lattice/sphaleron/internal/raw"
	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// Content is what a file holds.
type Content struct {
	Model theory.Model
	// State is the run's own record, or nil. It is stored without its white space.
	State json.RawMessage
	Field func(z int) (theory.Plane, error)
	Extra []Section
	// InPlace, if not nil, lets the workers write a section's planes into the file themselves. It returns
	// the planes' digests, or nil if Write has to write them. The field is section 0.
	InPlace func(section int, place Place) (digests []uint64, err error)
}

// Place is where a section belongs in a file that is being written.
type Place struct {
	Path string
	// Mark is the header's checksum, which tells the file from any other.
	Mark       []byte
	MarkOffset int64
	// Plane z starts at Offset + z·Stride.
	Offset, Stride int64
}

// Section is a named lattice of sites or of variations.
type Section struct {
	header sectionHeader
	plane  func(z int) ([]byte, error)
}

// stride is the size of a plane with its seal.
func (s Section) stride(m theory.Model) int64 { return int64(s.header.Kind.planeBytes(m) + sumSize) }

// checkedPlane returns plane z as it is stored, if it has the size that the model gives it.
func (s Section) checkedPlane(m theory.Model, z int) ([]byte, error) {
	data, err := s.plane(z)
	if want := s.header.Kind.planeBytes(m); err == nil && len(data) != want {
		return nil, fmt.Errorf("plane %d has %d bytes instead of %d", z, len(data), want)
	}
	return data, err
}

// SiteSection returns a section that Reader.Sites reads. A plane need only stay valid until the next is asked for.
func SiteSection(name string, planes func(z int) (theory.Plane, error)) Section {
	return Section{sectionHeader{name, sites}, func(z int) ([]byte, error) {
		plane, err := planes(z)
		return raw.Bytes(plane.Numbers), err
	}}
}

// VariationSection is SiteSection for a section that Reader.Variations reads.
func VariationSection(name string, planes func(z int) (theory.VariationPlane, error)) Section {
	return Section{sectionHeader{name, variations}, func(z int) ([]byte, error) {
		plane, err := planes(z)
		return raw.Bytes(plane.Numbers), err
	}}
}

// Write stores content at path, atomically, and returns the field's checksum. It
// asks for each plane at most once: section by section, z ascending.
func Write(path string, mode atomicfile.Mode, content Content) (checksum string, err error) {
	err = atomicfile.Write(path, mode, func(draft *atomicfile.Draft) error {
		checksum, err = encode(draft, content)
		return err
	})
	return checksum, err
}

func encode(draft *atomicfile.Draft, content Content) (string, error) {
	m := content.Model
	sections := append([]Section{SiteSection(Field, content.Field)}, content.Extra...)
	head := header{Model: storedModel{m.N, storedTheory(m.Theory), m.A}, Couplings: couplings{m.Kappa(), m.Lambda(), m.V()}, State: content.State}
	for _, section := range sections {
		head.Sections = append(head.Sections, section.header)
	}
	start, headerSum, err := head.encode()
	if err != nil {
		return "", fmt.Errorf("cannot store the field: %w", err)
	}
	if _, err := draft.Write(start); err != nil {
		return "", err
	}

	size := int64(len(start))
	for _, section := range sections {
		size += int64(m.N[2]) * section.stride(m)
	}
	draft.Reserve(size)

	markOffset := len(start) - sumSize
	place := Place{Mark: start[markOffset:], MarkOffset: int64(markOffset), Offset: int64(len(start))}
	var checksum string
	for i, section := range sections {
		place.Stride = section.stride(m)
		digests, err := content.store(i, section, draft, place)
		if err != nil {
			return "", err
		}
		for _, digest := range digests {
			if _, err := draft.WriteAt(little.AppendUint64(nil, seal(headerSum, place.Offset, digest)), place.Offset+place.Stride-sumSize); err != nil {
				return "", err
			}
			place.Offset += place.Stride
		}
		if i == 0 {
			checksum = fieldChecksum(m.N, digests)
		}
	}
	return checksum, nil
}

// store writes a section's planes without their seals, and returns their digests.
func (c Content) store(index int, section Section, draft *atomicfile.Draft, place Place) (digests []uint64, err error) {
	if c.InPlace != nil {
		draft.Lend(func(path string) {
			place.Path = path
			digests, err = c.InPlace(index, place)
		})
		if digests != nil || err != nil {
			return digests, err
		}
	}
	for z := range c.Model.N[2] {
		data, err := section.checkedPlane(c.Model, z)
		if err != nil {
			return nil, err
		}
		if _, err := draft.WriteAt(data, place.Offset+int64(z)*place.Stride); err != nil {
			return nil, err
		}
		digests = append(digests, xxh3.Hash(data))
	}
	return digests, nil
}

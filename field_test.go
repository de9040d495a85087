package sphaleron

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAWrittenFieldIsReadBack(t *testing.T) {
	r := solved(t, Options{N: [3]int{8, 10, 12}, ML: 4})
	want, err := r.Field().Plane(7)
	must(t, err)
	for _, name := range []string{"field.sph", "field.npz", "field.nersc", "field.ildg"} {
		path := filepath.Join(t.TempDir(), name)
		must(t, r.Field().Write(t.Context(), path))
		field, err := ReadField(path)
		must(t, err)
		got, err := field.Plane(7)
		must(t, err)
		linksAlone := name == "field.nersc" || name == "field.ildg"
		same := slices.Equal(got.Links, want.Links) && slices.Equal(got.Higgs, want.Higgs)
		if len(got.Links) != 80 || (got.Higgs == nil) != linksAlone || !linksAlone && !same {
			t.Errorf("%s gives another plane", name)
		}
		again := solved(t, Options{Start: field, ML: 4, Modes: NoModes})
		if math.Abs(again.Energy-r.Energy) > 1e-10 {
			t.Errorf("from %s, E = %v in place of %v", name, again.Energy, r.Energy)
		}
		must(t, field.Close())
	}
}

func TestAResultIsAStartForOtherCouplings(t *testing.T) {
	heavier := small(8)
	heavier.MH = 1.5
	want := solved(t, heavier)
	got := solved(t, Options{Start: solved(t, small(8)).Field(), MH: 1.5, Modes: NoModes})
	if math.Abs(got.Energy-want.Energy) > 1e-10 || got.N != want.N || got.ML != want.ML {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestWarningsOnAFileAreFindingsOfItsSolve(t *testing.T) {
	path := filepath.Join(t.TempDir(), "field.nersc")
	r := solved(t, small(8))
	must(t, r.Field().Write(t.Context(), path))
	data, err := os.ReadFile(path)
	must(t, err)
	must(t, os.WriteFile(path, bytes.Replace(data, []byte("CHECKSUM"), []byte("COMMENT"), 1), 0o666))
	field, err := ReadField(path)
	must(t, err)
	again := solved(t, Options{Start: field, ML: r.ML, Modes: NoModes})
	if !slices.Contains(again.Findings, Finding{Code: "file-no-checksum"}) {
		t.Errorf("the findings are %v", again.Findings)
	}
	must(t, field.Close())
}

func TestATimeSliceIsChosen(t *testing.T) {
	// Each link of the slice t is (−1)^t.
	data := []byte("BEGIN_HEADER\nDATATYPE = 4D_SU2_GAUGE\nFLOATING_POINT = IEEE64BIG\n" +
		"DIMENSION_1 = 4\nDIMENSION_2 = 4\nDIMENSION_3 = 4\nDIMENSION_4 = 2\nEND_HEADER\n")
	for _, sign := range []float64{1, -1} {
		links, err := binary.Append(nil, binary.BigEndian, slices.Repeat([]float64{sign, 0, 0, 0}, 4*4*4*4))
		must(t, err)
		data = append(data, links...)
	}
	path := filepath.Join(t.TempDir(), "links.nersc")
	must(t, os.WriteFile(path, data, 0o666))
	field, err := ReadTimeSlice(path, 1)
	must(t, err)
	plane, err := field.Plane(3)
	must(t, err)
	if plane.Links[5][2] != [4]float64{-1} {
		t.Errorf("the link is %v", plane.Links[5][2])
	}
	must(t, field.Close())

	_, unchosen := ReadField(path)
	_, beyond := ReadTimeSlice(path, 2)
	_, before := ReadTimeSlice(path, -1)
	for _, err := range []error{unchosen, beyond, before} {
		if !errors.Is(err, ErrBadInput) || !strings.HasSuffix(err.Error(), "from 0 to 1 with ReadTimeSlice") {
			t.Errorf("got %v", err)
		}
	}
}

func TestAFieldRefusesWhatItCannotDo(t *testing.T) {
	r, dir := solved(t, small(8)), t.TempDir()
	field := r.Field()
	_, beyond := field.Plane(8)
	_, absent := ReadField(filepath.Join(dir, "absent.sph"))
	for i, err := range []error{beyond, absent, field.Write(t.Context(), filepath.Join(dir, "field.txt"))} {
		if !errors.Is(err, ErrBadInput) {
			t.Errorf("case %d: %v", i, err)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := field.Write(ended, filepath.Join(dir, "field.npz")); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled write gives %v", err)
	}

	must(t, r.Close())
	_, plane := field.Plane(0)
	_, start := Solve(t.Context(), Options{Start: field})
	for i, err := range []error{plane, start, field.Write(t.Context(), filepath.Join(dir, "field.vti"))} {
		if !errors.Is(err, fs.ErrClosed) {
			t.Errorf("case %d after Close: %v", i, err)
		}
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("failed writes left %v", left)
	}
}

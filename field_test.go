package sphaleron

import (
	"context"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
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
		if len(got.Links) != 80 || (got.Higgs == nil) != linksAlone || !linksAlone && !(slices.Equal(got.Links, want.Links) && slices.Equal(got.Higgs, want.Higgs)) {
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

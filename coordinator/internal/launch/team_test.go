package launch

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/sphaleron-lattice/sphaleron/internal/workers"
)

// checkContract tries what every healthy team must do.
func checkContract(team workers.Team) error {
	size := team.Size()
	if hosts := team.Hosts(); len(hosts) != size || slices.Contains(hosts, "") {
		return fmt.Errorf("hosts %q for %d workers", hosts, size)
	}
	for first := range size {
		ranks, err := ask(team, first, size-first, order("rank", 0, 0))
		if err != nil {
			return err
		}
		for i := range size - first {
			if ranks[i] != strconv.Itoa(first+i) {
				return fmt.Errorf("ranks %v from rank %d", ranks, first)
			}
		}
	}
	for _, bad := range []span{{-1, 1}, {0, 0}, {1, size}} {
		if _, err := team.Call(bad.first, bad.count, order("rank", 0, 0)); err == nil {
			return fmt.Errorf("no error for the ranks %v", bad)
		}
	}
	for _, length := range []int{1, 1024, 1025, 5<<20 + 3, 256 << 10, 50_000} {
		for ranks := max(size-1, 1); ranks <= size; ranks++ {
			if _, err := team.Call(0, ranks, order("exchange", length, ranks)); err != nil {
				return err
			}
		}
		if err := checkEcho(team, length); err != nil {
			return err
		}
	}
	return checkEcho(team, 0)
}

func checkEcho(team workers.Team, length int) error {
	request, plane := order("echo", 0, 0), pattern(length, length)
	request.Plane = append(request.Plane, plane...)
	all, err := team.Call(0, team.Size(), request)
	if err != nil {
		return err
	}
	// Calls on one rank must leave the planes of the others alone.
	for range 2 {
		if _, err := team.Call(0, 1, order("rank", 0, 0)); err != nil {
			return err
		}
	}
	for _, reply := range all[1:] {
		if !bytes.Equal(reply.GetPlane(), plane) {
			return fmt.Errorf("a plane of %d bytes came back damaged", length)
		}
	}
	return nil
}

func closing(t testing.TB, team workers.Team, err error) workers.Team {
	t.Helper()
	must(t, err)
	t.Cleanup(func() { must(t, team.Close()) })
	return team
}

func askAll(t testing.TB, team workers.Team, verb string, a, b int) []int {
	t.Helper()
	answers, err := ask(team, 0, team.Size(), order(verb, a, b))
	must(t, err)
	return numbers(t, answers)
}

func wantLost(t *testing.T, err error, rank int, restartable bool, words ...string) {
	t.Helper()
	lost, ok := errors.AsType[*workers.LostError](err)
	if !ok || lost.Rank != rank || lost.Restartable != restartable || lost.Host == "" {
		t.Fatalf("got %#v, want the loss of rank %d", err, rank)
	}
	wantError(t, err, words...)
}

func TestOneWorkerInProcess(t *testing.T) {
	must(t, checkContract(closing(t, workers.InProcess(1, newToy), nil)))
}

func TestFailureLastsUntilRestart(t *testing.T) {
	for name, team := range map[string]workers.Team{"inprocess": workers.InProcess(5, newToy), "grpc": startLocal(t, 5, 0)} {
		t.Run(name, func(t *testing.T) {
			if team.Transport() != name {
				t.Errorf("transport %q", team.Transport())
			}
			must(t, checkContract(team))
			_, err := team.Call(0, 5, order("fail", 3, 0))
			wantError(t, err, "worker 3 on", "the toy broke")
			_, err = team.Call(0, 1, order("rank", 0, 0))
			wantError(t, err, "the toy broke")

			must(t, team.Restart())
			if calls := askAll(t, team, "calls", 0, 0); slices.Max(calls) != 1 {
				t.Errorf("the workers remember %v calls", calls)
			}
			_, err = team.Call(0, 2, order("mismatch", 8, 0))
			wantError(t, err, "16 bytes", "8")

			must(t, team.Close())
			_, err = team.Call(0, 1, order("rank", 0, 0))
			wantError(t, err, "dismissed")
			wantError(t, team.Restart(), "dismissed")
		})
	}
}

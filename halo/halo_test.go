package halo

import (
	"errors"
	"flag"
	"math"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/sphaleron-lattice/sphaleron/internal/raw"
)

// pipes is a transport among goroutines. A message is copied when it is waited for, as late as the contract allows.
type pipes struct {
	rank  int
	pairs [][]*pipe
}

type pipe struct {
	sent     chan []byte
	expected [][]byte
	arrived  int
}

type waiter func() error

func (w waiter) Wait() error { return w() }

func (p pipes) Rank() int { return p.rank }
func (p pipes) Size() int { return len(p.pairs) }

func (p pipes) Send(to int, data []byte) Pending {
	p.pairs[p.rank][to].sent <- slices.Clone(data)
	return done{}
}

func (p pipes) Receive(from int, data []byte) Pending {
	line := p.pairs[from][p.rank]
	line.expected = append(line.expected, data)
	count := len(line.expected)
	return waiter(func() error {
		for ; line.arrived < count; line.arrived++ {
			message := <-line.sent
			if from == p.rank || len(message) != len(line.expected[line.arrived]) {
				return errors.New("the message breaks the contract")
			}
			copy(line.expected[line.arrived], message)
		}
		return nil
	})
}

// onAnyCut runs a body on every rank of random cuts, and reports the errors that it returns.
func onAnyCut(t *testing.T, body func(g *Group) error) {
	rapid.Check(t, func(t *rapid.T) {
		planes := rapid.IntRange(4, 23).Draw(t, "planes")
		slabs := Slabs{planes, rapid.IntRange(1, planes).Draw(t, "ranks")}
		pairs := make([][]*pipe, slabs.Ranks)
		for from := range pairs {
			for range pairs {
				pairs[from] = append(pairs[from], &pipe{sent: make(chan []byte, 64)})
			}
		}
		failures := make([]error, slabs.Ranks)
		var ranks sync.WaitGroup
		for rank := range slabs.Ranks {
			ranks.Go(func() {
				g := NewGroup(pipes{rank, pairs}, slabs)
				failures[rank] = errors.Join(body(g), g.Err())
			})
		}
		ranks.Wait()
		if err := errors.Join(failures...); err != nil {
			t.Fatal(err)
		}
	})
}

func check(ok bool, what string) error {
	if ok {
		return nil
	}
	return errors.New(what)
}

func TestSumsAreInPlaneOrder(t *testing.T) {
	// Terms of very different sizes make the sum depend on its order.
	term := func(z int) float64 { return math.Sin(float64(z)) * math.Pow(10, float64(z%17)) }
	onAnyCut(t, func(g *Group) error {
		var mine []float64
		var want float64
		for z := range g.Planes {
			want += term(z)
			if g.Owner(z) == g.Rank {
				mine = append(mine, term(z), 1)
			}
		}
		return check(len(mine) == 2*g.Count && slices.Equal(g.Sum(mine), []float64{want, float64(g.Planes)}), "wrong sum")
	})
}

func TestGhostsAreTheirPlanes(t *testing.T) {
	const depth = 2
	onAnyCut(t, func(g *Group) error {
		values := slices.Repeat([]float64{-1}, g.Count+2*depth)
		for z := range g.Count {
			values[depth+z] = float64(g.First + z)
		}
		plane := func(z int) []byte { return raw.Bytes(values[depth+z:][:1]) }
		g.Fill(plane, depth, func(z int) bool { return z%2 == 0 })
		for i, value := range values {
			z, ghost := g.wrap(g.First+i-depth), i < depth || i >= depth+g.Count
			if ghost && z%2 == 1 {
				z = -1
			}
			if value != float64(z) {
				return errors.New("a ghost has the wrong plane")
			}
		}
		return nil
	})
}

func TestRelayGoesUpAndDown(t *testing.T) {
	onAnyCut(t, func(g *Group) error {
		states, inOrder := make([]float64, 5), true
		g.Relay(len(states), func(part int) []byte { return raw.Bytes(states[part:][:1]) }, func(part int, up, down bool) {
			if up {
				inOrder = inOrder && states[part] == float64(g.Rank*(part+1))
				states[part] += float64(part + 1)
			}
			if down {
				inOrder = inOrder && states[part] == float64((2*g.Ranks-g.Rank-1)*(part+1))
				states[part] += float64(part + 1)
			}
		})
		return check(inOrder && states[0] == float64(2*g.Ranks-g.Rank), "a part missed a slab")
	})
}

func TestFetchBringsTheWantedPlanes(t *testing.T) {
	wanted := func(rank int) []int { return []int{3*rank - 1, 3 * rank, 7} }
	onAnyCut(t, func(g *Group) error {
		planes, err := Fetch(g.transport, g.Slabs, g.Ranks, wanted, 1, func(z int) []byte { return []byte{byte(z)} })
		return errors.Join(err, check(slices.EqualFunc(planes, wanted(g.Rank), func(plane []byte, z int) bool { return int(plane[0]) == g.wrap(z) }), "wrong planes"))
	})
}

type broken struct{ pipes }

func (broken) Send(int, []byte) Pending    { return done{} }
func (broken) Receive(int, []byte) Pending { return waiter(func() error { return errors.New("lost") }) }

func TestAFailureSticksAndPoisonsSums(t *testing.T) {
	g := NewGroup(broken{}, Slabs{4, 2})
	for range 2 {
		if sum := g.Sum([]float64{1, 2})[0]; !math.IsNaN(sum) || g.Err() == nil {
			t.Errorf("the sum is %v and the error %v", sum, g.Err())
		}
	}
}

// The property tests draw the same cases on every run, unless -rapid.seed says otherwise.
func init() { _ = flag.Set("rapid.seed", "1") }

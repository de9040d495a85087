package halo

// Slabs is the cut of a ring of planes among ranks, as even as can be. It needs 1 ≤ Ranks ≤ Planes.
type Slabs struct{ Planes, Ranks int }

// Of returns a rank's first plane and its number of planes.
func (s Slabs) Of(rank int) (first, count int) {
	first = rank * s.Planes / s.Ranks
	return first, (rank+1)*s.Planes/s.Ranks - first
}

// Owner is the rank that holds the plane z, which may lie outside 0 … Planes−1.
func (s Slabs) Owner(z int) int { return ((s.wrap(z)+1)*s.Ranks - 1) / s.Planes }

// wrap maps z to 0 … Planes−1.
func (s Slabs) wrap(z int) int { return (z%s.Planes + s.Planes) % s.Planes }

package theory

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Limits of one extent. The upper one keeps offsets within a plane in 32 bits.
const (
	MinExtent = 4
	MaxExtent = 2048
)

// Extents are the numbers of sites along x, y and z.
type Extents [Dims]int

// ParseExtents reads "32" or "24x24x32".
func ParseExtents(text string) (Extents, error) {
	parts := strings.Split(strings.ToLower(strings.ReplaceAll(text, "×", "x")), "x")
	if len(parts) == 1 {
		parts = []string{text, text, text}
	}
	var n Extents
	if len(parts) != Dims {
		return n, fmt.Errorf("%q is not a lattice size; write one extent, such as 32, or three, such as 24x24x32", text)
	}
	for axis, part := range parts {
		extent, err := strconv.Atoi(strings.TrimSpace(part))
		if err != nil {
			return n, fmt.Errorf("%q is not a lattice size; write whole numbers, such as 32 or 24x24x32", text)
		}
		n[axis] = extent
	}
	return n, n.Check()
}

// Check reports why the solver cannot work on these extents.
func (n Extents) Check() error {
	for _, extent := range n {
		switch {
		case extent < MinExtent:
			return fmt.Errorf("the extent %d is too small; use an even number from %d", extent, MinExtent)
		case extent > MaxExtent:
			return fmt.Errorf("the extent %d is too large to fit in memory; use an even number up to %d", extent, MaxExtent)
		case extent%2 != 0:
			return fmt.Errorf("the extent %d is odd; use an even one, such as %d", extent, extent+1)
		}
	}
	return nil
}

// Plane is the number of sites at one z.
func (n Extents) Plane() int { return n[0] * n[1] }

// Sites is the number of sites.
func (n Extents) Sites() int { return n[0] * n[1] * n[2] }

// String is the form that ParseExtents reads.
func (n Extents) String() string {
	if n[0] == n[1] && n[1] == n[2] {
		return strconv.Itoa(n[0])
	}
	return fmt.Sprintf("%dx%dx%d", n[0], n[1], n[2])
}

// CorePlane is the plane that passes closest to a centre along an axis.
func CorePlane(n Extents, center [Dims]float64, axis int) int {
	// A centre midway between two planes must not depend on its last digits.
	return int(math.Floor(center[axis]+0.501)) % n[axis]
}

package step

// Eigenvalues are the squared frequencies ω², in M_W². Modes are known by their place in the lattice's list of them.

// Operator chooses the Hessian H + ξGGᵀ, or the paper's Hessian in the unitary gauge.
type Operator struct {
	Xi      float64
	Unitary bool
}

// GuessKind is a way to start the search for a mode.
type GuessKind int

// The kinds of guess.
const (
	// GuessRandom is a smooth random vector, which overlaps with every low mode.
	GuessRandom GuessKind = iota
	GuessTranslation
	GuessRotation
	// GuessDecay is the magnetic field, which is close to a sphaleron's negative mode.
	GuessDecay
)

// Guess is a start for one mode.
type Guess struct {
	Kind GuessKind
	// Index is an axis, or the number of the random vector.
	Index int
}

// Refinement asks for one mode's Rayleigh quotient to be lowered, until its estimated error is below the tolerance.
type Refinement struct {
	Mode     int
	Operator Operator
	// Omega2 has every mode's eigenvalue as far as known. The search stays away from the others, unless theirs is +∞.
	Omega2        []float64
	Tolerance     float64
	MaxIterations int
}

// Mode is what is known of a vector as an eigenvector.
type Mode struct {
	Omega2, Error float64
	// Gauge is the share of Omega2 that the gauge-fixing term gives.
	Gauge float64
	// OfBox is the share of the vector that lies along the theory's BoxSymmetries.
	OfBox float64
	// Products and Overlaps are x·Ay and x·y for every kept mode y.
	Products, Overlaps []float64
}

// Probe asks whether there is an eigenvalue below Bound, other than those of the kept modes, which Omega2 lists.
type Probe struct {
	Seed     int
	Operator Operator
	Omega2   []float64
	Bound    float64
}

// Verdict is a probe's answer.
type Verdict int

// The verdicts.
const (
	// Undecided means that the probe ran out of iterations.
	Undecided Verdict = iota
	// ModeFound means that there is one. A start for it has joined the kept modes.
	ModeFound
	NoneMissing
)

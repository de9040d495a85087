package formula

import "github.com/sphaleron-lattice/sphaleron/internal/theory"

// A site is an offset from the site being computed.
type site [theory.Dims]int

var here site

// A step is a unit vector ±μ̂.
type step struct{ axis, sign int }

func along(mu int) step { return step{mu, 1} }

func (s step) back() step { return step{s.axis, -s.sign} }

func (x site) plus(s step) site {
	x[s.axis] += s.sign
	return x
}

// steps lists ±μ̂ for every μ but the excluded one; −1 excludes none.
func steps(excluded int) []step {
	var list []step
	for mu := range theory.Dims {
		if mu != excluded {
			list = append(list, along(mu), along(mu).back())
		}
	}
	return list
}

var allSteps = steps(-1)

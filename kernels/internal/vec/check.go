package vec

import (
	"errors"
	"fmt"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

// Check reports all that would make the compiled kernel differ from its formula.
func (p *Program) Check() error {
	if p.bases > abi.MaxBases {
		p.reject(fmt.Sprintf("it needs %d pointers, and a call has %d", p.bases, abi.MaxBases))
	}
	stored := map[address]bool{}
	for _, n := range p.steps() {
		for _, arg := range n.args {
			if arg != nil && arg.op == opLoad && stored[arg.address] {
				p.reject("it uses a load after storing to its place; store last")
			}
		}
		if n.op == opStore {
			stored[n.address] = true
		}
	}
	return errors.Join(p.faults...)
}

func (p *Program) reject(cause string) {
	p.faults = append(p.faults, fmt.Errorf("the kernel %s cannot be compiled: %s", p.Name, cause))
}

func (a Array) checkAccess(x [3]int, number int) {
	p := a.program
	switch {
	case max(x[0], -x[0], x[1], -x[1]) > 1 || max(x[2], -x[2]) > a.depth:
		p.reject(fmt.Sprintf("the offset %v is beyond the array's reach", x))
	case number < 0 || number >= a.reals:
		p.reject(fmt.Sprintf("the array has no number %d", number))
	case a.size > p.Size:
		p.reject("it computes in single precision, and an array is in double")
	case a.size != p.Size && x[0] != 0:
		p.reject("it reads a neighbour along x from an array of another precision")
	}
}

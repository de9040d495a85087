package vec

import (
	"slices"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

// Sites declares abi.BatchLanes base pointers, which must be the first: one to each lane's own site.
// The function that it returns reads the quaternion of doubles at a source. Each source gets a table column.
func (p *Program) Sites() func(abi.Source) [4]Value {
	p.bases += abi.BatchLanes
	columns := map[abi.Source]int{}
	return func(source abi.Source) (q [4]Value) {
		if _, known := columns[source]; !known {
			columns[source], p.Sources = p.Column(), append(p.Sources, source)
		}
		for i := range q {
			q[i] = p.intern(gatherNode(columns[source], i))
		}
		return q
	}
}

func gatherNode(slot, part int) node {
	return node{op: opGather, address: address{slot: slot, offset: part * Double, size: Double}}
}

// gather loads each lane's quaternion whole, and transposes them into a register for each part.
func (a *assembler) gather(slot int) {
	var parts [4]string
	for i := range parts {
		part := a.program.known[gatherNode(slot, i)]
		a.gathering = append(a.gathering, part)
		parts[i] = a.result(part)
	}
	// The parts arrive in the order 2, 1, 0, 3 of the registers that the lanes were loaded into.
	r := [4]string{parts[2], parts[1], parts[0], parts[3]}
	lane := func(i int) string { return a.memory(address{base: i, slot: slot}) }
	lower, upper := "VPERM2F128 $0x20", "VPERM2F128 $0x31"
	for i, register := range r {
		if a.Target == AVX2 {
			a.emit("VMOVUPD %s, %s", lane(i), register)
			continue
		}
		lower, upper = "VSHUFF64X2 $0x88", "VSHUFF64X2 $0xdd"
		a.emit("VMOVUPD %s, %s", lane(i+i/2*2), a.lower(register))
		a.emit("VINSERTF64X4 $1, %s, %s, %[2]s", lane(i+i/2*2+2), register)
	}
	a.emit("VUNPCKLPD %s, %s, %s", r[1], r[0], a.scratch)
	a.emit("VUNPCKHPD %s, %s, %[1]s", r[1], r[0])
	a.emit("VUNPCKLPD %s, %s, %s", r[3], r[2], r[0])
	a.emit("VUNPCKHPD %s, %s, %[1]s", r[3], r[2])
	a.emit("%s, %s, %s, %s", lower, r[0], a.scratch, r[2])
	a.emit("%s, %s, %s, %[2]s", upper, r[0], a.scratch)
	a.emit("%s, %s, %s, %s", lower, r[3], r[1], a.scratch)
	a.emit("%s, %s, %s, %[2]s", upper, r[3], r[1])
	a.emit("VMOVAPS %s, %s", a.scratch, r[1])

	// The column's register is free for the next one, and the lanes' pointers stay.
	last := len(a.pointers) - 1
	a.pointers = slices.Insert(a.pointers[:last], 0, a.pointers[last])
	for i, holder := range a.holders {
		if slices.Contains(a.gathering, holder) && len(a.uses[holder]) == 0 {
			a.holders[i] = nil
		}
	}
	a.gathering = nil
}

package vec

import (
	"fmt"
	"math"
	"slices"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

const never = math.MaxInt

// soon is how many steps ahead a second use must lie for a value to be worth a register.
const soon = 48

// An allocator assigns vector registers by Belady's rule: when none is free, the
// value whose next use is furthest away goes to the spill area.
type allocator struct {
	now       int
	current   *node
	uses      map[*node][]int
	holders   []*node
	gathering []*node
	spilled   map[*node]string
	freeSlots []string
	slotCount int
}

func (a *assembler) plan(steps []*node) {
	a.uses, a.spilled = map[*node][]int{}, map[*node]string{}
	a.holders = make([]*node, a.registers-1)
	for i, n := range steps {
		for _, arg := range n.args {
			a.uses[arg] = append(a.uses[arg], i)
		}
	}
}

func (a *assembler) begin(now int, n *node) { a.now, a.current = now, n }

// nextUse is the first step after the current one that needs n.
func (a *assembler) nextUse(n *node) int {
	uses := a.uses[n]
	if i, _ := slices.BinarySearch(uses, a.now+1); i < len(uses) {
		return uses[i]
	}
	return never
}

func (a *assembler) dies(n *node) bool { return a.nextUse(n) == never }

func (a *assembler) inRegister(n *node) bool { return slices.Contains(a.holders, n) }

// addressable reports whether an instruction can read n straight from memory.
func (a *assembler) addressable(n *node) bool {
	return a.spilled[n] != "" || (n.op == opLoad && n.address.shift == 0 && n.address.size == a.program.Size)
}

func (a *assembler) newSlot() string {
	if last := len(a.freeSlots) - 1; last >= 0 {
		slot := a.freeSlots[last]
		a.freeSlots = a.freeSlots[:last]
		return slot
	}
	a.slotCount++
	return fmt.Sprintf("%d(BX)", (a.slotCount-1)*a.bytes)
}

// result gives n a register that holds no operand of the current step.
func (a *assembler) result(n *node) string {
	chosen := slices.Index(a.holders, nil)
	if chosen < 0 {
		for i, holder := range a.holders {
			busy := holder == a.current || slices.Contains(a.current.args[:], holder) || slices.Contains(a.gathering, holder)
			if !busy && (chosen < 0 || a.nextUse(holder) > a.nextUse(a.holders[chosen])) {
				chosen = i
			}
		}
		if victim := a.holders[chosen]; !a.addressable(victim) && victim.op != opBroadcast {
			a.spilled[victim] = a.newSlot()
			a.emit("VMOVUPS %s, %s", a.register(chosen), a.spilled[victim])
		}
	}
	a.holders[chosen] = n
	return a.register(chosen)
}

// load returns the register of n, fetching it if need be.
func (a *assembler) load(n *node) string {
	if !a.inRegister(n) {
		a.fetch(n, a.result(n))
	}
	return a.register(slices.Index(a.holders, n))
}

// operand returns n's register, or its place in memory if it is not needed again soon.
func (a *assembler) operand(n *node) string {
	switch {
	case a.inRegister(n) || !a.addressable(n) || a.nextUse(n)-a.now < soon:
		return a.load(n)
	case a.spilled[n] != "":
		return a.spilled[n]
	}
	return a.memory(n.address)
}

func (a *assembler) inherit(heir, dead *node) { a.holders[slices.Index(a.holders, dead)] = heir }

// release frees what the finished step used last.
func (a *assembler) release(step *node) {
	for i, holder := range a.holders {
		if holder != nil && a.dies(holder) {
			a.holders[i] = nil
		}
	}
	for _, arg := range step.args {
		// Scalars and constants keep their slots for the next entry.
		if arg != nil && a.dies(arg) && a.spilled[arg] != "" && arg.op != opScalar && arg.op != opConstant {
			a.freeSlots = append(a.freeSlots, a.spilled[arg])
			delete(a.spilled, arg)
		}
	}
}

var pointerRegisters = []string{"CX", "DX", "R8", "R9", "R10", "R11", "R12", "R13", "R15"}

// A pointerCache keeps the latest bases and slots in integer registers, oldest first.
type pointerCache []cachedPointer

type cachedPointer struct{ instruction, register string }

func (a *assembler) pointer(instruction string) string {
	i := slices.IndexFunc(a.pointers, func(p cachedPointer) bool { return p.instruction == instruction })
	if i < 0 {
		i = 0
		if len(a.pointers) < len(pointerRegisters) {
			i = len(a.pointers)
			a.pointers = append(a.pointers, cachedPointer{register: pointerRegisters[i]})
		}
		a.pointers[i].instruction = instruction
		a.emit("%s, %s", instruction, a.pointers[i].register)
	}
	used := a.pointers[i]
	a.pointers = append(slices.Delete(a.pointers, i, i+1), used)
	return used.register
}

// memory returns the operand for an address, which stays good for the next instruction.
func (a *assembler) memory(at address) string {
	base := a.pointer(fmt.Sprintf("MOVQ %d(DI)", 8*at.base))
	slot := a.pointer(fmt.Sprintf("MOVLQSX %d(SI)", 4*(abi.ColumnSlots+at.slot)))
	return fmt.Sprintf("%d(%s)(%s*1)", at.offset, base, slot)
}

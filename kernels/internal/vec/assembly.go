package vec

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unsafe"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

// Target is an instruction set.
type Target struct {
	Name string
	// bytes is a register's width; registers counts them.
	bytes, registers int
	// whole and half are the letters of a register and of its lower half.
	whole, half string
}

// The instruction sets that kernels are written for.
var (
	AVX2   = Target{"AVX2", 32, 16, "Y", "X"}
	AVX512 = Target{"AVX512", 64, 32, "Z", "Y"}
)

// Preamble starts an assembly file.
func (t Target) Preamble() string {
	text := "#include \"textflag.h\"\n"
	if t == AVX2 {
		text += "\n// A window of 32 bytes on these masks the leading lanes.\n"
		for i := range 8 {
			text += fmt.Sprintf("DATA masks<>+%d(SB)/8, $%d\n", 8*i, i/4-1)
		}
		text += "GLOBL masks<>(SB), RODATA|NOPTR, $64\n"
	}
	return text
}

// An assembler writes one kernel. DI holds the Call, SI the table entry, BX the
// aligned spill area; AX and the last vector register are scratch.
type assembler struct {
	Target
	program *Program
	text    strings.Builder
	// packed and single are the mnemonics' endings, PD and SD or PS and SS.
	packed, single string
	scratch        string
	allocator
	pointers pointerCache
	// validMask and innerMask are AVX2's spill slots for the valid lanes, and for all but the last valid one.
	validMask, innerMask string
}

// WriteAssembly writes the kernel for one instruction set.
func (p *Program) WriteAssembly(w io.Writer, target Target) error {
	precision := map[int]string{Single: "S", Double: "D"}[p.Size]
	a := &assembler{Target: target, program: p, packed: "P" + precision, single: "S" + precision}
	a.scratch = a.register(target.registers - 1)
	steps := p.steps()
	a.plan(steps)

	var call abi.Call
	a.emit("MOVQ c+0(FP), DI")
	a.emit("MOVQ %d(DI), SI", unsafe.Offsetof(call.Table))
	a.emit("MOVQ %d(DI), AX", unsafe.Offsetof(call.Table)+8)
	a.emit("LEAQ (SI)(AX*4), AX")
	a.emit("MOVQ AX, (SP)")
	a.emit("LEAQ 71(SP), BX")
	a.emit("ANDQ $-64, BX")
	a.spreadScalars(steps)
	a.text.WriteString("\nloop:\n")
	a.makeMasks()
	fetched := 0
	for i, n := range steps {
		for ; fetched*len(steps) < (i+1)*len(p.prefetches); fetched++ {
			a.emit("%s %s", p.prefetches[fetched].instruction, a.memory(p.prefetches[fetched].address))
		}
		a.step(i, n)
	}
	a.emit("ADDQ $%d, SI", 4*p.columns())
	a.emit("CMPQ SI, (SP)")
	a.emit("JB loop")
	a.emit("VZEROUPPER")
	a.emit("RET")
	_, err := fmt.Fprintf(w, "\nTEXT ·%s(SB), 0, $%d-8\n%s", p.Symbol(target.Name), 72+a.slotCount*a.bytes, a.text.String())
	return err
}

func (a *assembler) emit(format string, args ...any) {
	fmt.Fprintf(&a.text, "\t"+format+"\n", args...)
}

func (a *assembler) register(number int) string { return fmt.Sprint(a.whole, number) }

func (a *assembler) lower(register string) string { return a.half + register[1:] }

// spreadScalars broadcasts the scalars and constants to the spill area, once per call.
func (a *assembler) spreadScalars(steps []*node) {
	var call abi.Call
	for _, n := range steps {
		for _, arg := range n.args {
			if arg == nil || (arg.op != opScalar && arg.op != opConstant) || a.spilled[arg] != "" {
				continue
			}
			if arg.op == opScalar {
				a.emit("VMOVSD %d(DI), X0", int(unsafe.Offsetof(call.Scalars))+8*arg.index)
			} else {
				a.emit("MOVQ $%#x, AX", math.Float64bits(arg.constant))
				a.emit("VMOVQ AX, X0")
			}
			if a.program.Size == Single {
				a.emit("VCVTSD2SS X0, X0, X0")
			}
			a.spilled[arg] = a.newSlot()
			a.emit("VBROADCAST%s X0, %s", a.single, a.scratch)
			a.emit("VMOVUPS %s, %s", a.scratch, a.spilled[arg])
		}
	}
}

// makeMasks sets up this entry's valid, last and first lanes: K1, K2 and K3 under AVX-512.
func (a *assembler) makeMasks() {
	if a.program.Dense {
		return
	}
	a.emit("MOVLQSX %d(SI), CX", 4*abi.ColumnValid)
	if a.Target == AVX512 {
		for _, line := range []string{"MOVL $1, AX", "KMOVW AX, K3", "SHLL CX, AX", "LEAL -1(AX), CX", "KMOVW CX, K1", "SHRL $1, AX", "KMOVW AX, K2"} {
			a.emit("%s", line)
		}
		return
	}
	a.validMask, a.innerMask = a.newSlot(), a.newSlot()
	a.emit("LEAQ masks<>+32(SB), AX")
	a.emit("NEGQ CX")
	a.emit("VMOVUPS (AX)(CX*%d), %s", a.program.Size, a.scratch)
	a.emit("VMOVUPS %s, %s", a.scratch, a.validMask)
	a.emit("VMOVUPS %d(AX)(CX*%[1]d), %s", a.program.Size, a.scratch)
	a.emit("VMOVUPS %s, %s", a.scratch, a.innerMask)
}

// fetch puts a value that is in memory into a register.
func (a *assembler) fetch(n *node, to string) {
	at := n.address
	switch {
	case a.spilled[n] != "":
		a.emit("VMOVUPS %s, %s", a.spilled[n], to)
	case n.op == opBroadcast:
		a.emit("VBROADCAST%s %s, %s", a.single, a.memory(at), to)
	case at.shift != 0:
		a.fetchShifted(at, to)
	case at.size != a.program.Size:
		a.emit("VCVTPS2PD %s, %s", a.memory(at), to)
	default:
		a.emit("VMOVUPS %s, %s", a.memory(at), to)
	}
}

func (a *assembler) fetchShifted(at address, to string) {
	edge := at
	edge.slot = at.edge
	if a.Target == AVX512 {
		a.emit("VMOVUPS %s, %s", a.memory(at), to)
		a.emit("VBROADCAST%s %s, %s, %s", a.single, a.memory(edge), map[int]string{1: "K2", -1: "K3"}[at.shift], to)
		return
	}
	a.emit("VBROADCAST%s %s, %s", a.single, a.memory(edge), a.scratch)
	if at.shift < 0 {
		a.emit("VBLEND%s $%d, %s, %s, %s", a.packed, 1<<(a.bytes/a.program.Size)-2, a.memory(at), a.scratch, to)
		return
	}
	a.emit("VMOVUPS %s, %s", a.innerMask, to)
	a.emit("VBLENDV%s %s, %s, %s, %[2]s", a.packed, to, a.memory(at), a.scratch)
}

var mnemonics = map[op]string{
	opAdd: "VADD", opSub: "VSUB", opMul: "VMUL", opDiv: "VDIV", opMax: "VMAX", opSqrt: "VSQRT",
	opMulAdd: "VFMADD", opMulSub: "VFNMADD", opSum: "VADD", opPeak: "VMAX",
}

func (a *assembler) step(now int, n *node) {
	a.begin(now, n)
	for _, arg := range n.args {
		if arg != nil && arg.op == opGather && !a.inRegister(arg) && a.spilled[arg] == "" {
			a.gather(arg.address.slot)
		}
	}
	x, y := n.args[0], n.args[1]
	commutes := n.op == opAdd || n.op == opMul || n.op == opMulAdd || n.op == opMulSub
	if commutes && !a.inRegister(x) && (a.inRegister(y) || a.nextUse(x) > a.nextUse(y)) {
		x, y = y, x
	}
	switch n.op {
	case opStore:
		a.store(a.masked(a.load(x)), n.address)
	case opSum, opPeak:
		a.accumulate(a.masked(a.load(x)), n)
	case opSqrt:
		from := a.load(x)
		a.emit("VSQRT%s %s, %s", a.packed, from, a.result(n))
	case opMulAdd, opMulSub:
		a.fused(n, x, y, n.args[2])
	default:
		left := a.load(x)
		to := a.result(n)
		a.emit("%s%s %s, %s, %s", mnemonics[n.op], a.packed, a.operand(y), left, to)
	}
	a.release(n)
}

// fused writes z ± xy. The instruction overwrites an operand, so it picks one that dies here.
func (a *assembler) fused(n, x, y, z *node) {
	left := a.load(x)
	if !a.dies(z) && a.dies(x) && x != y {
		addend := a.load(z)
		a.emit("%s132%s %s, %s, %s", mnemonics[n.op], a.packed, a.operand(y), addend, left)
		a.inherit(n, x)
		return
	}
	var to string
	switch {
	case a.dies(z):
		to = a.load(z)
	case a.inRegister(z):
		to = a.result(n)
		a.emit("VMOVAPS %s, %s", a.load(z), to)
	default:
		to = a.result(n)
		a.fetch(z, to)
	}
	a.emit("%s231%s %s, %s, %s", mnemonics[n.op], a.packed, a.operand(y), left, to)
	if a.dies(z) {
		a.inherit(n, z)
	}
}

// masked zeroes the lanes past the row's end, so that padding stays zero and adds nothing to sums.
func (a *assembler) masked(from string) string {
	switch {
	case a.program.Dense:
		return from
	case a.Target == AVX512:
		a.emit("VMOVA%s.Z %s, K1, %s", a.packed, from, a.scratch)
	default:
		a.emit("VANDPS %s, %s, %s", a.validMask, from, a.scratch)
	}
	return a.scratch
}

func (a *assembler) store(from string, at address) {
	if at.size != a.program.Size {
		narrow := map[Target]string{AVX2: "VCVTPD2PSY", AVX512: "VCVTPD2PS"}[a.Target]
		a.emit("%s %s, %s", narrow, from, a.lower(a.scratch))
		from = a.lower(a.scratch)
	}
	a.emit("VMOVUPS %s, %s", from, a.memory(at))
}

func (a *assembler) accumulate(from string, n *node) {
	var call abi.Call
	work := a.result(n)
	a.emit("MOVLQSX %d(SI), AX", 4*abi.ColumnLane)
	a.emit("SHLQ $3, AX")
	a.emit("ADDQ %d(DI), AX", unsafe.Offsetof(call.Sums))
	add := func(from string, offset int) {
		a.emit("%sPD %d(AX), %s, %s", mnemonics[n.op], offset, from, work)
		a.emit("VMOVUPS %s, %d(AX)", work, offset)
	}
	offset := n.index * int(unsafe.Sizeof(abi.Sum{}))
	if a.program.Size == Double {
		add(from, offset)
		return
	}
	a.emit("VCVTPS2PD %s, %s", a.lower(from), work)
	add(work, offset)
	extract := map[Target]string{AVX2: "VEXTRACTF128", AVX512: "VEXTRACTF64X4"}[a.Target]
	a.emit("%s $1, %s, %s", extract, from, a.lower(work))
	a.emit("VCVTPS2PD %s, %s", a.lower(work), work)
	add(work, offset+a.bytes)
}

package vec

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/sphaleron-lattice/sphaleron/kernels/internal/abi"
)

const inputs, outputs, validLanes = 40, 8, 3

// A known is a Value with the numbers that it must have.
type known struct {
	Value
	lanes [validLanes]float64
}

// randomProgram keeps more values alive than there are registers, so that the compiler must spill.
func randomProgram(name string, size int, random *rand.Rand) (p *Program, in []float64, want [outputs][validLanes]float64) {
	p = New(name, size)
	from, to := p.Plane(inputs, size), p.Plane(outputs, size)
	in = make([]float64, inputs*abi.Lanes)
	pool := []known{{p.Constant(-0.5), [validLanes]float64{-0.5, -0.5, -0.5}}, {}}
	for i := range inputs {
		k := known{Value: from.Load([3]int{}, i)}
		for lane := range k.lanes {
			k.lanes[lane] = float64(2*random.Float32() - 1)
			in[i*abi.Lanes+lane] = k.lanes[lane]
		}
		pool = append(pool, k)
	}
	one := p.Constant(1)
	forms := []struct {
		build func(a, b, c Value) Value
		exact func(a, b, c float64) float64
	}{
		{func(a, b, _ Value) Value { return a.Add(b).Times(0.5) }, func(a, b, _ float64) float64 { return (a + b) / 2 }},
		{func(a, b, _ Value) Value { return a.Neg().Sub(b).Times(0.5) }, func(a, b, _ float64) float64 { return (-a - b) / 2 }},
		{func(a, b, c Value) Value { return a.AddMul(b, c.Neg()).Times(0.75) }, func(a, b, c float64) float64 { return 0.75 * (a - b*c) }},
		{func(a, b, _ Value) Value { return a.Div(one.AddMul(b, b).Sqrt()) }, func(a, b, _ float64) float64 { return a / math.Sqrt(1+b*b) }},
		{func(a, b, _ Value) Value { return pool[0].Max(a.Mul(b)) }, func(a, b, _ float64) float64 { return max(-0.5, a*b) }},
	}
	for range 300 {
		form := forms[random.IntN(len(forms))]
		a, b, c := pool[random.IntN(len(pool))], pool[random.IntN(len(pool))], pool[random.IntN(len(pool))]
		k := known{Value: form.build(a.Value, b.Value, c.Value)}
		for lane := range k.lanes {
			k.lanes[lane] = form.exact(a.lanes[lane], b.lanes[lane], c.lanes[lane])
		}
		pool = append(pool, k)
	}
	for i := range outputs {
		var sum Value
		for j := i; j < len(pool); j += outputs {
			sum = sum.Add(pool[j].Value)
			for lane, number := range pool[j].lanes {
				want[i][lane] += number
			}
		}
		to.Store(i, sum)
	}
	return p, in, want
}

// runner calls a form of a kernel on one block whose last lanes are not valid, and prints the output.
const runner = `
func run[T float32 | float64](form func(*abi.Call), in []T) {
	out := make([]T, %d*abi.Lanes)
	call := abi.Call{Table: []int32{%d, 0, 0, 0}}
	call.Base[0], call.Base[1] = unsafe.Pointer(&in[0]), unsafe.Pointer(&out[0])
	form(&call)
	json.NewEncoder(os.Stdout).Encode(out)
}
`

func TestRandomFormulasCompileToWhatTheySay(t *testing.T) {
	var targets []Target
	if runtime.GOARCH == "amd64" && cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		targets = append(targets, AVX2)
	}
	if len(targets) > 0 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512DQ {
		targets = append(targets, AVX512)
	}
	source := bytes.NewBufferString("package main\nimport (\"encoding/json\"; \"math\"; \"os\"; \"unsafe\"; \"trial/abi\")\n" + fmt.Sprintf(runner, outputs, validLanes))
	assembly := bytes.NewBufferString(AVX2.Preamble())
	type expectation struct {
		form      string
		want      [outputs][validLanes]float64
		tolerance float64
	}
	var expected []expectation
	calls := ""
	for seed := range uint64(6) {
		size := []int{Single, Double}[seed%2]
		p, in, want := randomProgram(fmt.Sprint("Random", seed), size, rand.New(rand.NewPCG(seed, 1)))
		forms := []string{p.Symbol("Go")}
		must(t, p.Check())
		must(t, p.WriteGo(source))
		for _, target := range targets {
			must(t, p.WriteAssembly(assembly, target))
			fmt.Fprintf(source, "func %s(c *abi.Call)\n", p.Symbol(target.Name))
			forms = append(forms, p.Symbol(target.Name))
		}
		for _, form := range forms {
			calls += fmt.Sprintf("run(%s, []%s%s)\n", form, floatType(size), fmt.Sprintf("%#v", in)[len("[]float64"):])
			expected = append(expected, expectation{form, want, map[int]float64{Single: 1e-5, Double: 1e-13}[size]})
		}
	}
	fmt.Fprintf(source, "func main() {\n%s}\n", calls)

	results := json.NewDecoder(bytes.NewReader(buildAndRun(t, source.Bytes(), assembly.Bytes())))
	for _, e := range expected {
		var got [outputs * abi.Lanes]float64
		must(t, results.Decode(&got))
		for i, number := range got {
			want := 0.0
			if lane := i % abi.Lanes; lane < validLanes {
				want = e.want[i/abi.Lanes][lane]
			}
			if !(math.Abs(number-want) <= e.tolerance) {
				t.Fatalf("%s: output %d, lane %d is %v, want %v", e.form, i/abi.Lanes, i%abi.Lanes, number, want)
			}
		}
	}
}

func buildAndRun(t *testing.T, source, assembly []byte) []byte {
	dir := t.TempDir()
	must(t, os.CopyFS(filepath.Join(dir, "abi"), os.DirFS("../abi")))
	for name, content := range map[string][]byte{"go.mod": []byte("module trial\ngo 1.22\n"), "main.go": source, "main_amd64.s": assembly} {
		must(t, os.WriteFile(filepath.Join(dir, name), content, 0o666))
	}
	command := exec.Command("go", "run", ".")
	command.Dir, command.Stderr = dir, t.Output()
	output, err := command.Output()
	must(t, err)
	return output
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

#!/usr/bin/env bash
# Measures the table of docs/performance.md, as ratios within one run. Use an idle Linux machine.
# Needs gcc and GNU time; the MPI row needs Open MPI, and the last size 15 GiB of memory.
#
#   scripts/benchmark.sh [REPEATS [LARGEST]]    each figure is the best of REPEATS (3); LARGEST is 256
set -euo pipefail
cd "$(dirname "$0")/.."
repeats=${1:-3} largest=${2:-256}
for tool in gcc /usr/bin/time; do
  command -v "$tool" >/dev/null || { echo "$tool is missing; install it" >&2; exit 1; }
done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

calc() { awk "BEGIN { printf \"%.6g\", $1 }"; }
row() { printf '%-58s %8.2f  %s\n' "$1" "$(calc "$2")" "${3:-}"; }
least() { sort -g | head -n 1; }
repeat() { for _ in $(seq "$repeats"); do "$@"; done; }

# fresh PROGRAM…: runs a new copy. On a virtual machine, some copies of one program run several times slower.
fresh() {
  local copy
  copy=$(mktemp -p "$work")
  cp "$1" "$copy" && chmod +x "$copy" && "$copy" "${@:2}"
}

# baseline N: the C gradient's ns per site.
baseline() { repeat fresh "$work/baseline$1" | sed 's/.*best_ns_per_site=\([0-9.]*\).*/\1/' | least; }

# kernel NAME: a Go benchmark's last column, which is ns per site or MB/s.
kernel() {
  repeat fresh "$work/kernels.test" -test.run '^$' -test.bench "^Benchmark${1//\//\$/^}\$" -test.benchtime 1s |
    awk '/^Benchmark/ { print $(NF-1) }'
}

# process COMMAND…: the seconds and peak bytes of a whole solve.
once() {
  rm -rf "$work/run"
  local began=$EPOCHREALTIME
  /usr/bin/time -o "$work/time" -f %M "$@" --out="$work/run" >"$work/log" 2>&1 || { cat "$work/log" >&2; exit 1; }
  echo "$(calc "$EPOCHREALTIME - $began") $(($(cat "$work/time") * 1024))"
}
process() { repeat once "$@" | least; }
seconds() { process "$@" | cut -d ' ' -f 1; }

for n in 32 128; do
  gcc -O3 -march=native -mtune=icelake-server -mprefer-vector-width=512 -fopenmp-simd -DN=$n scripts/gradient.c -lm -o "$work/baseline$n"
done
go test -c -o "$work/kernels.test" ./kernels
go build -o "$work/coordinator" ./coordinator
solve=("$work/coordinator" --ml=8)
sed -n 's/^model name.*: //p' /proc/cpuinfo | head -n 1

base32=$(baseline 32) base128=$(baseline 128) sites=$((128 ** 3))
row "Baseline gradient, N=32, ns per site" "$base32"
row "Baseline gradient, N=128, ns per site" "$base128"
for path in avx512 avx2 go; do
  "${solve[@]}" --dry-run --kernel=$path >/dev/null 2>&1 || continue
  echo "--- $path kernels on one thread, in baseline gradients"
  [ $path != go ] || repeats=1
  row "Gradient, N=32" "$(kernel Gradient/32/$path | least) / $base32" "at most 1.2"
  row "Gradient, N=128" "$(kernel Gradient/128/$path | least) / $base128" "at most 0.85"
  row "Hessian product with gauge fixing, N=128, single" "$(kernel Hessian/128/$path | least) / $base128" "at most 2.5"
  row "The same in double precision" "$(kernel WideHessian/128/$path | least) / $base128" "at most 2.5"
  row "Preconditioner, N=128" "$(kernel Laplacian/128/$path | least) / $base128"
  row "Saddle-cooling sweep, N=32" "$(kernel SaddleSweep/32/$path | least) / $base32" "at most 40"
  row "Whole process, N=128, --modes=0" "$(seconds "${solve[@]}" --n=128 --modes=0 --threads=1 --kernel=$path) * 1e9 / $sites / $base128" "at most 200"
done

repeats=${1:-3}
echo "--- whole processes, with the fastest kernels"
read -r one bytes < <(process "${solve[@]}" --n=128 --modes=0 --threads=1)
read -r certified certified_bytes < <(process "${solve[@]}" --n=128 --threads=1)
row "Seconds at N=128, --modes=0, one thread" "$one"
row "Time with the certificate over that" "$certified / $one" "at most 5"
row "Memory with the certificate over that" "$certified_bytes / $bytes" "at most 2.5"
row "Peak bytes per site, --modes=0" "$bytes / $sites" "at most 900"
estimate=$("${solve[@]}" --n=128 --modes=0 --threads=1 --dry-run --json | sed -n 's/^  "memory_bytes": //p')
row "The estimate of --dry-run over that peak" "$estimate / $bytes" "0.85 to 1.15"
small=$(seconds "$work/coordinator" --ml=12 --n=64 --modes=0 --threads=1)
large=$(seconds "$work/coordinator" --ml=12 --n="$largest" --modes=0 --threads=1)
row "Time per site, N=$largest over N=64, --ml=12" "$large / $small / ($largest / 64) ^ 3" "at most 1.5"
row "Seconds at N=$largest, one thread" "$large"

echo "--- two cores over one, N=128"
triad1=$(kernel Triad/1 | sort -g | tail -n 1) triad2=$(kernel Triad/2 | sort -g | tail -n 1)
row "Triad, GB/s on one core" "$triad1 / 1000"
row "Triad" "$triad2 / $triad1"
row "Threads" "$one / $(seconds "${solve[@]}" --n=128 --modes=0 --threads=2)" "at least 1.7, or the triad's"
row "gRPC" "$one / $(seconds "${solve[@]}" --n=128 --modes=0 --threads=1 --workers=2)" "at least 1.5, or the triad's"
if pkg-config --exists ompi-c 2>/dev/null; then
  go build -tags mpi -o "$work/coordinator-mpi" ./coordinator
  # Shared memory is all that two ranks on one host need.
  launch=("$(command -v mpirun.openmpi || echo mpirun)" --allow-run-as-root --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo -n 2)
  row "MPI" "$one / $(seconds "${launch[@]}" "$work/coordinator-mpi" --ml=8 --n=128 --modes=0 --threads=1)" "at least 1.7, or the triad's"
fi

echo "--- others"
row "Time of 8 workers over 2, N=64" "$(seconds "${solve[@]}" --n=64 --workers=8) / $(seconds "${solve[@]}" --n=64 --workers=2)" "at most 2"
row "The same with --modes=0" "$(seconds "${solve[@]}" --n=64 --modes=0 --workers=8) / $(seconds "${solve[@]}" --n=64 --modes=0 --workers=2)" "at most 2"
rough=(--n=16 --modes=0 --tol=1e-7 --threads=1)
newton=$(seconds "${solve[@]}" "${rough[@]}")
row "Time to Ŝ < 1e-7 at N=16, saddle-cooling over newton" "$(repeats=1 seconds "${solve[@]}" "${rough[@]}" --method=saddle-cooling) / $newton"

#!/usr/bin/env bash
# Models the cost of the NEON kernels, without an Arm processor.
# qemu records every instruction that one run of a kernel's benchmark executes in
# package kernel, and llvm-mca models that sequence. It needs qemu-user and LLVM
# 19 or later, whose tools may have a suffix: LLVM_SUFFIX=-19. It takes about five minutes.
#
#   scripts/bench-arm.sh [PATTERN]    other benchmarks than the usual ones, as for go test -bench
set -euo pipefail
export LC_ALL=C
pattern=${1:-'MatMul/rows=8|Sums/^[^AF]|Sums//places=100|Single|Lanewise|HornerPairs|Scatter/^1000$|Strided|Sweep/^Forward/8|Sweep/^Backward/16|Sweep/Odd/31'}
suffix=${LLVM_SUFFIX:-}
models=(neoverse-n1 neoverse-v2)
modelled=30000 # instructions of a run; the rest repeat them
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Earlier versions know these names, but model a Cortex-A57.
if (($("llvm-mca$suffix" --version | sed -n 's/.*LLVM version \([0-9]*\).*/\1/p') < 19)); then
	echo "llvm-mca$suffix is older than version 19" >&2
	exit 1
fi

# build VERSION TAGS makes the benchmarks. It lists the kernels, without what
# prepares and times them, as ranges and as lines "address instruction". In a
# recorded sequence no jump needs a target, and a call is a jump.
build() {
	CGO_ENABLED=0 GOARCH=arm64 go test -c -tags "$2" -o "$scratch/$1" ./numerics/internal/arith/kernel
	local symbols
	symbols=$(go tool nm "$scratch/$1" | awk '$2 == "T" && $3 ~ /arith\/kernel\./ { print $3 }' |
		grep -Ev 'kernel\.(random|Alloc|Make|advise|init|Test|measure|inputs|Benchmark[A-Za-z]*$)' | paste -sd,)
	"llvm-objdump$suffix" --no-show-raw-insn --disassemble-symbols="$symbols" "$scratch/$1" | awk -v ranges="$scratch/$1.ranges" '
		/^[0-9a-f]+ </ { printf("%s0x%s", last ? "..0x" last "," : "", $1) >ranges }
		/^ +[0-9a-f]+:/ {
			last = substr($1, 1, length($1) - 1)
			$1 = ""; sub(/ *\/\/.*/, ""); sub(/0x[0-9a-f]+ <.*/, "."); sub(/^ bl /, " b "); sub(/^ blr /, " br ")
			print last $0
		}
		END { print "..0x" last >ranges }' >"$scratch/$1.code"
}

# cost VERSION BENCHMARK prints the instructions, and the cycles of each model.
cost() {
	local model count
	QEMU_SINGLESTEP=1 QEMU_ONE_INSN_PER_TB=1 qemu-aarch64 -d exec,nochain -dfilter "$(<"$scratch/$1.ranges")" -D "$scratch/trace" \
		"$scratch/$1" -test.run '^$' -test.bench "^${2//\//\$/^}\$" -test.benchtime 1x >/dev/null
	awk 'NR == FNR { address = $1; $1 = ""; code[address] = $0; next }
		/^Trace/ { split($0, field, "/"); sub(/^0+/, "", field[2]); print code[field[2]] }' "$scratch/$1.code" "$scratch/trace" >"$scratch/run.s"
	count=$(wc -l <"$scratch/run.s")
	echo "$count"
	for model in "${models[@]}"; do
		head -n "$modelled" "$scratch/run.s" |
			"llvm-mca$suffix" -mtriple=aarch64 -mcpu="$model" -iterations=1 -all-views=false -summary-view 2>"$scratch/warnings" |
			awk -v count="$count" '/^Instructions/ { n = $2 } /^Total Cycles/ { print $3 * count / n }' ||
			{ cat "$scratch/warnings" >&2 && return 1; }
	done
}

build neon ""
build twin purego
printf '%-32s' "for each item: NEON, twin, ratio"
printf ' %24s' instructions "${models[@]}"
echo
qemu-aarch64 "$scratch/neon" -test.run '^$' -test.bench "$pattern" -test.benchtime 1x -test.cpu 1 |
	awk '$6 == "items" { print $1, $5 }' >"$scratch/benchmarks"
while read -r name items; do
	cost neon "$name" >"$scratch/neon.cost"
	cost twin "$name" >"$scratch/twin.cost"
	paste "$scratch/neon.cost" "$scratch/twin.cost" | awk -v name="${name#Benchmark}" -v items="$items" '
		BEGIN { printf "%-32s", name }
		{ printf " %9.1f %8.1f %5.1f", $1 / items, $2 / items, $2 / $1 }
		END { print "" }'
done <"$scratch/benchmarks"

#!/usr/bin/env bash
# Measures the tables in docs/performance.md: whole processes, with a fresh state
# and checkpoints on. It needs GNU time, two cores and a quarter of an hour, or half with a baseline.
# The row "traffic" needs valgrind.
#
#   scripts/bench.sh [PATTERN [BASELINE]]
#
# PATTERN picks rows by name. BASELINE is another grh, or a commit to build one
# from. It runs each row first, and the last column is then the share of its CPU
# time that this tree takes. The script fails if the two print different proofs.
set -euo pipefail
export LC_ALL=C
pattern=${1:-.}
baseline=${2:-}
if [[ -f $baseline && -x $baseline ]]; then
	baseline=$(cd "$(dirname "$baseline")" && pwd)/$(basename "$baseline")
fi
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
CGO_ENABLED=0 go build -o "$scratch/grh" .
if [[ -n $baseline && ! (-f $baseline && -x $baseline) ]]; then
	if ! commit=$(git rev-parse --quiet --verify "$baseline^{commit}"); then
		echo "bench.sh: $baseline is neither a program nor a commit" >&2
		exit 2
	fi
	mkdir "$scratch/source"
	git archive "$commit" | tar -x -C "$scratch/source"
	baseline=$scratch/baseline
	CGO_ENABLED=0 go build -C "$scratch/source" -buildvcs=false -o "$baseline" .
fi

# Python's random.seed(2013) and random.sample(range(3, 400001), 24), sorted.
sample=(27217 29117 42484 57326 127686 140890 165909 177924 203801 206459 210657 214750
	222918 235777 244329 268959 290517 292367 296331 299290 344153 367450 391583 396197)

# measure NAME PROGRAM ARG... runs a program, keeps the rows of a proof in
# $scratch/NAME.rows, and writes to $scratch/NAME.time what it found and spent. It
# counts characters for central, and otherwise zeros.
measure() {
	local out=$scratch/$1 program=$2 found
	shift 2
	rm -rf "$scratch/state"
	: >"$out.rows"
	found=$(env time -o "$out.usage" -f '%U %S %e %M' "$program" "$@" --state "$scratch/state" --quiet --format csv |
		awk -F, -v command="$1" -v rows="$out.rows" '
			NR > 1 { n += command == "verify" ? $5 : command == "central" ? $2 : command == "sums" ? $3 : 1 }
			command == "verify" { print $1, $2, $3, $4, $5, $6, $7 >rows }
			END { printf "%.0f", n }') || return
	echo "$found $(<"$out.usage")" >"$out.time"
}

# row NAME ARG... prints one row. A baseline that refuses the work leaves its columns empty.
row() {
	local name=$1 before=
	shift
	[[ $name =~ $pattern ]] || return 0
	if [[ -n $baseline ]] && measure old "$baseline" "$@" 2>/dev/null; then
		before=$(<"$scratch/old.time")
	fi
	measure new "$scratch/grh" "$@"
	cp "$scratch/new.time" "$scratch/row $name"
	echo "$(<"$scratch/new.time") $before" | awk -v name="$name" '{
		cpu = $2 + $3
		printf "%-30s %13.0f %8.2f %8.2f %9.2f %8.1f %7.0f", name, $1, cpu, $4, $1 / cpu / 1e6, cpu / $1 * 1e9, $5 / 1024
		if (NF > 5) printf " %10.2f %8.0f %6.2f", $7 + $8, $10 / 1024, cpu / ($7 + $8)
		printf "\n"
	}'
	if [[ -n $before ]] && ! diff "$scratch/old.rows" "$scratch/new.rows" >&2; then
		echo "bench.sh: $name: the baseline proves something else" >&2
		exit 1
	fi
}

# gain WORK prints how many times sooner two workers ended than one, if both rows were measured.
gain() {
	local one="$scratch/row $1, 1 worker" two="$scratch/row $1, 2 workers"
	[[ -f $one && -f $two ]] || return 0
	paste "$one" "$two" | awk -v name="$1" '{ printf "%s: two workers gain %.2f times\n", name, $4 / $9 }'
}

# planned ARG... prints the zeros and the CPU seconds that plan expects.
planned() {
	"$scratch/grh" plan "$@" --workers 1 --quiet --format csv | awk -F, 'NR == 2 { print $3, $4 }'
}

# hours NAME adds up what planned printed.
hours() {
	awk -v name="$1" '{ zeros += $1; cpu += $2 } END { printf "%s: %.3g zeros, %.0f core-hours\n", name, zeros, cpu / 3600 }'
}

# traffic NAME PROGRAM writes to $scratch/NAME.bytes what a cache of 2 MiB fetches for each zero.
# Valgrind has no AVX-512, and cannot take the signals with which Go preempts.
traffic() {
	local out=$scratch/$1
	GODEBUG=asyncpreemptoff=1 GOMAXPROCS=1 valgrind --tool=cachegrind --cache-sim=yes --I1=32768,8,64 --D1=32768,8,64 --LL=2097152,16,64 \
		--cachegrind-out-file=/dev/null --log-file="$out.log" "$2" verify 100003 --height 100 --workers 1 --no-state --quiet --format csv >"$out.csv"
	awk -v zeros="$(awk -F, 'NR == 2 { print $5 }' "$out.csv")" '$2 $3 == "LLmisses:" { gsub(",", "", $4); printf "%.1f", 64 * $4 / zeros }' "$out.log" >"$out.bytes"
}

kernels=$("$scratch/grh" version)
echo "$kernels"
printf '%-30s %13s %8s %8s %9s %8s %7s' work found "CPU s" "wall s" "M/CPU s" "ns each" MiB
[[ -z $baseline ]] || printf ' %10s %8s %6s' "base CPU s" "base MiB" share
echo
row "sample, 1 worker" verify "${sample[@]}" --workers 1
row "sample, 2 workers" verify "${sample[@]}" --workers 2
if [[ $kernels == *avx512* ]]; then
	GODEBUG=cpu.avx512f=off row "sample, AVX2, 1 worker" verify "${sample[@]}" --workers 1
fi
for modulus in 101 1009 10007 30011 200087 360360; do
	row "$modulus, 1 worker" verify "$modulus" --workers 1
done
for modulus in 3 100003 399989; do
	row "$modulus, 1 worker" verify "$modulus" --workers 1
	row "$modulus, 2 workers" verify "$modulus" --workers 2
done
row "ten times the modulus" verify 1000003 --workers 2
row "ten times the height" verify 100003 --height 10000 --workers 2
row "3999971 to height 30" verify 3999971 --height 30 --workers 1
row "4, 1 worker" verify 4 --workers 1
row "zeta at 1e9" verify 1 --from 1e9 --height 1030000000 --workers 1
row "zeta at 3e12" verify 1 --from 3000145332800 --height 3000175332800 --workers 1
row "zeta at 1e13" verify 1 --from 9999970000000 --height 1e13 --workers 1
row "zeta at 1e14" verify 1 --from 99999970000000 --height 1e14 --workers 1
# Every 3331st modulus: a prime step meets each kind of factorisation evenly.
mapfile -t spread < <(seq 1001 3331 2000000)
row "central, sample" central "${spread[@]}" --workers 1
row "central, near a million" central 1000000..1000200 --workers 1
row "zeros" zeros 10007 --height 200 --workers 1
row "sums, 10007" sums 10007 --height 1000 --workers 1
row "sums, 10007, residues" sums 10007 --height 1000 --residues --workers 1
row "sums, zeta at 1e9" sums 1 --from 1e9 --height 1005000000 --workers 1
row "sums, zeta at 1e9, residues" sums 1 --from 1e9 --height 1005000000 --residues --workers 1

for work in sample 3 100003 399989; do
	gain "$work"
done
if [[ plan =~ $pattern ]]; then
	planned "${sample[@]}" | awk '{ printf "plan, sample: %.1f CPU s\n", $2 }'
	planned 3..400000 | hours "plan, the paper's theorem"
	# Each q to height 10^9/q. As the characters grow like q, a range may take the height of its mean.
	for ((last = 4000000; last > 2; last /= 2)); do
		planned "$((last / 2 + 1))..$last" --height "$((2000000000 / (last / 2 + 1 + last)))"
	done | hours "plan, to 4000000 with q·T = 1e9"
fi
if [[ traffic =~ $pattern ]]; then
	[[ -z $baseline ]] || traffic old "$baseline" &
	traffic new "$scratch/grh"
	wait $!
	awk '{ bytes[NR] = $1 } END {
		printf "traffic: %.0f bytes for each zero", bytes[1]
		if (NR > 1) printf ", against %.0f: a share of %.2f", bytes[2], bytes[1] / bytes[2]
		print ""
	}' "$scratch/new.bytes" ${baseline:+"$scratch/old.bytes"}
fi

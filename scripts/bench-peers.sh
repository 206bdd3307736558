#!/usr/bin/env bash
# Runs grh beside lcalc, PARI/GP and Arb on the same work and prints the ratios
# of CPU time (user + system, whole processes, one thread, output included).
# It takes about a minute, and needs a C compiler and Debian's packages:
#
#   apt-get install lcalc pari-gp libflint-arb-dev
#
# "found" is how many zeros or non-zero values a program reported. grh and Arb
# prove theirs; lcalc and PARI do not, and may miss close pairs.
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if ! hash lcalc gp || ! cc -O2 -o "$scratch/arb" scripts/peers/arb.c -lflint-arb -lflint -lgmp; then
	echo "bench-peers.sh: first run apt-get install gcc lcalc pari-gp libflint-arb-dev" >&2
	exit 2
fi
CGO_ENABLED=0 go build -o "$scratch/grh" .

run_grh() { "$scratch/grh" "$@" --workers 1 --no-state --quiet --format csv; }
run_lcalc() { lcalc "$@"; }
run_pari() { gp -q -f -s 256M -D nbthreads=1 scripts/peers/pari.gp <<<"print($1)"; }
run_arb() { "$scratch/arb" "$@"; }

# Each count_ function reads a program's output and prints what it found.
count_grh() { awk -F, 'NR == 1 { central = $2 == "characters"; next } { n += central ? $2 : 1 } END { print n }'; }
count_lcalc() { awk 'NF < 3 || $2 != 1 { n++ } END { print n }'; } # twist number 1 is the principal character
count_pari() { cat; }
count_arb() { cat; }

# measure PROGRAM ARG... prints a row. A quick program is repeated for a second
# and its mean is taken. The ratio is to the last run of grh.
measure() {
	local program=$1 TIMEFORMAT='%3U %3S' seconds
	shift
	: >"$scratch/times"
	until seconds=$(awk '{ sum += $1 + $2 } END { if (sum < 1) exit 1; print sum / NR }' "$scratch/times"); do
		if ! { time "run_$program" "$@" >"$scratch/out" 2>"$scratch/err"; } 2>>"$scratch/times"; then
			cat "$scratch/err" >&2
			exit 1
		fi
	done
	[[ $program != grh ]] || own=$seconds
	awk -v program="$program" -v found="$("count_$program" <"$scratch/out")" -v seconds="$seconds" -v own="$own" 'BEGIN {
		if (found + 0 == 0) { print program " found nothing" >"/dev/stderr"; exit 1 }
		printf "  %-8s %10d %12.4f %14.0f %10.1f\n", program, found, seconds, found / seconds, seconds / own
	}'
}

work() { printf '\n%s\n  %-8s %10s %12s %14s %10s\n' "$1" program found "CPU seconds" "per second" "time/grh"; }

sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo
"$scratch/grh" version
echo "$(lcalc --version | head -n 1), PARI/GP $(gp --version-short), Arb $(sed -n 's/^#define ARB_VERSION "\(.*\)"/\1/p' /usr/include/arb.h)"

work "Zeros of zeta to height 1000, 8 decimals"
measure grh zeros 1 --height 1000
measure lcalc -z 649
measure pari "zeros(1, 1000)"
measure arb zeta 1000

work "Zeros of zeta to height 5000, 8 decimals"
measure grh zeros 1 --height 5000
measure lcalc -z 4520
measure arb zeta 5000

work "Zeros of all characters modulo 101 to height 100, 8 decimals"
measure grh zeros 101 --height 100
measure lcalc -A -s 101 -f 101 -Z -x 0 -y 100 --stepsize 0.1
measure pari "zeros(101, 100)"

work "Zeros of all characters modulo 1009 to height 40, 8 decimals"
measure grh zeros 1009 --height 40
measure lcalc -A -s 1009 -f 1009 -Z -x 0 -y 40 --stepsize 0.1

work "L(1/2) for all characters modulo 10007"
measure grh central 10007
measure pari "central(10007)"
measure arb central 10007

work "L(1/2) for all characters modulo 300007"
measure grh central 300007
measure arb central 300007

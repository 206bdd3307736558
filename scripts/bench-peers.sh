#!/usr/bin/env bash
# Runs grh beside lcalc, PARI/GP and Arb on the same work and prints the ratios
# of CPU time (user + system, whole processes, one thread, output included).
#
#   scripts/bench-peers.sh          about five minutes
#   scripts/bench-peers.sh small    seconds, to see that it works
#
# It needs a C compiler and Debian's packages:
#
#   apt-get install lcalc pari-gp libflint-arb-dev
#
# "found" is how many zeros or non-zero values a program reported. grh and Arb
# prove theirs; lcalc and PARI do not, and may miss close pairs. The smaller
# jobs time little more than the start of grh's process.
set -euo pipefail
export LC_ALL=C
size=${1:-full}
if [[ $size != full && $size != small ]]; then
	echo "usage: bench-peers.sh [small]" >&2
	exit 2
fi
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if ! hash lcalc gp || ! cc -O2 -o "$scratch/arb" scripts/peers/arb.c -lflint-arb -lflint -lgmp -lm; then
	echo "bench-peers.sh: first run apt-get install gcc lcalc pari-gp libflint-arb-dev" >&2
	exit 2
fi
CGO_ENABLED=0 go build -o "$scratch/grh" .

run_grh() { GOMAXPROCS=1 "$scratch/grh" "$@" --workers 1 --no-state --quiet --format csv; }
run_lcalc() { lcalc "$@"; }
run_pari() { gp -q -f -s 256M -D nbthreads=1 scripts/peers/pari.gp <<<"print($1)"; }
run_arb() { "$scratch/arb" "$@"; }

# Each count_ function reads a program's output and prints what it found.
count_grh() { awk -F, 'NR == 1 { central = $2 == "characters"; next } { n += central ? $2 : 1 } END { print n }'; }
# Twist number 1 is the principal character, and lcalc's last step passes the caller's height.
count_lcalc() { awk -v height="$height" 'NF < 3 || ($2 != 1 && $3 <= height) { n++ } END { print n }'; }
count_pari() { cat; }
count_arb() { cat; }

# measure PROGRAM ARG... prints a row. A quick program is repeated for half a second
# and its mean is taken. The ratio is to the last run of grh.
measure() {
	local program=$1 TIMEFORMAT='%3U %3S' seconds
	shift
	: >"$scratch/times"
	until seconds=$(awk '{ sum += $1 + $2 } END { if (sum < 0.5) exit 1; print sum / NR }' "$scratch/times"); do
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

# Each compare_ function takes a size and then the peers that can do it in seconds.
compare_zeta() {
	local height=$1 count peer
	work "Zeros of zeta to height $height, 8 decimals"
	measure grh zeros 1 --height "$height"
	count=$(count_grh <"$scratch/out") # lcalc wants a number of zeros
	for peer in "${@:2}"; do
		case $peer in
		lcalc) measure lcalc -z "$count" ;;
		pari) measure pari "zeros(1, $height)" ;;
		arb) measure arb zeta "$height" ;;
		esac
	done
}

compare_zeros() {
	local modulus=$1 height=$2 peer
	work "Zeros of all characters modulo $modulus to height $height, 8 decimals"
	measure grh zeros "$modulus" --height "$height"
	for peer in "${@:3}"; do
		case $peer in
		lcalc) measure lcalc -A -s "$modulus" -f "$modulus" -Z -x 0 -y "$height" --stepsize 0.1 ;;
		pari) measure pari "zeros($modulus, $height)" ;;
		esac
	done
}

compare_central() {
	local modulus=$1 peer
	work "L(1/2) for all characters modulo $modulus"
	measure grh central "$modulus"
	for peer in "${@:2}"; do
		case $peer in
		pari) measure pari "central($modulus)" ;;
		arb) measure arb central "$modulus" ;;
		esac
	done
}

compare_twists() {
	local height=1e99
	work "L(1/2) for the fundamental discriminants from -$1 to $1"
	measure grh central "d=-$1..$1"
	measure lcalc --twist-quadratic --start "-$1" --finish "$1" --value -x 0.5 -y 0
}

# compare_numbers takes powers of ten.
compare_numbers() {
	local power
	for power; do
		work "The number of zeros of zeta up to height 10^$power"
		measure grh count 1 --height "1e$power"
		measure arb count $((10 ** power))
		work "Zero number 10^$power of zeta, 8 decimals"
		measure grh zeros 1 --index "1e$power"
		measure arb index $((10 ** power))
	done
}

# compare_digits takes a modulus, a height, the decimal places, and then the peers.
compare_digits() {
	local modulus=$1 height=$2 digits=$3 peer
	work "Zeros modulo $modulus to height $height, $digits decimals"
	measure grh zeros "$modulus" --height "$height" --digits "$digits"
	for peer in "${@:4}"; do
		case $peer in
		pari) measure pari "zeros($modulus, $height, $digits)" ;;
		arb) measure arb zeta "$height" "$digits" ;;
		esac
	done
}

compare_high_up() {
	work "The zero of zeta below 30592046900, 30 decimals"
	measure grh zeros 1 --from 30592046899.9 --height 30592046900 --digits 30
	measure arb index 103736888360 30
	work "Zeta at height 10^10, 8 decimals"
	measure grh value 1 --t 1e10
	measure arb value $((10 ** 10))
}

# compare_value takes a modulus, a label, the parts of s and the order of a derivative.
compare_value() {
	work "Derivative $5 of L at $3 + $4i for $1.$2, 30 decimals"
	measure grh value "$1.$2" --s "$3+$4i" --derivative "$5" --digits 30
	measure arb jet "$@"
}

# compare_tables takes a modulus.
compare_tables() {
	local height=1e99 order
	for order in 0 1; do
		work "Derivative $order of L at 1 for all characters modulo $1"
		measure grh value "$1" --s 1 --derivative "$order"
	done
	work "Zeta at 10,000 points of the critical line below height 100"
	measure grh value 1 --t 0.005..100 --step 0.01
	measure lcalc --value-line-segment -x 0.5 -y 0.005 -X 0.5 -Y 100.005 -n 10000
}

if [[ $size == small ]]; then
	compare_zeta 200 lcalc pari arb
	compare_zeros 31 30 lcalc pari
	compare_central 1009 pari arb
	compare_twists 300
	compare_numbers 6
	compare_digits 1 50 30 pari arb
	compare_value 5 2 0.8 85.7 3
	compare_tables 1009
else
	compare_zeta 1000 lcalc pari arb
	compare_zeta 10000 lcalc arb
	compare_zeros 101 100 lcalc pari
	compare_zeros 1009 100 lcalc
	compare_central 10007 pari arb
	compare_central 1000003 arb
	compare_twists 10000
	compare_numbers 3 5 7 9 11 13
	for digits in 12 20 30 100; do
		compare_digits 1 100 "$digits" pari arb
		compare_digits 1 1000 "$digits" arb
		compare_digits 11 20 "$digits" pari
	done
	compare_digits 101 23.097 12 pari
	compare_digits 1 50 1000 arb
	compare_high_up
	compare_value 1 1 0.4 453 0
	compare_value 1 1 0.7 1e6 0
	compare_value 1 1 0.5 1109320956.8 1
	compare_value 1 1 0.7 1e10 0
	compare_value 1 1 0.7 1e12 0
	compare_value 5 2 0.8 85.7 10
	compare_value 1009 11 1 0 1
	compare_value 100003 2 0.75 10 0
	compare_tables 1000003
fi

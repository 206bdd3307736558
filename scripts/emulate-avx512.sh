#!/usr/bin/env bash
# Tests the AVX-512 kernels on any amd64 processor. It boots Linux under Bochs, as qemu
# does not emulate AVX-512. There it runs the tests of package kernel, which set each
# kernel against its twin, and whole proofs, whose rows must equal those without AVX-512.
#
#   scripts/emulate-avx512.sh
#
# It needs Debian, and installs Bochs and the tools for a boot disc if they are missing.
# It fetches a Linux image and BusyBox once, and installs neither.
set -euo pipefail
cd "$(dirname "$0")/.."
cache=$(go env GOCACHE)/../grh-tools/guest
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
readonly limit=20m

# The FMA of Bochs 2.7 gives 0 where about 64 bits or more cancel. The twins share that fault, but
# double-doubles lose their low parts to it, so no request may need those, as 'value' does.
requests=(
	"verify 3..12 1009 --height 40 --algorithm hurwitz"
	"verify 1..12 101 --height 40 --algorithm theta"
	"verify 1 5 --from 10000 --height 10020 --algorithm window"
	"verify 1 5 --from 1000000 --height 1000500 --algorithm fourier"
	"central 3..60 10007"
	"zeros 1 7 --height 60"
	"zeros 5.2 --height 60 --digits 40"
)

missing=() as_root=()
for package in bochs bochs-term bochsbios vgabios isolinux syslinux-common genisoimage cpio; do
	[[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
done
if ((${#missing[@]})) || [[ ! -d $cache ]]; then
	((EUID == 0)) || as_root=(sudo)
	"${as_root[@]}" apt-get update -qq
	"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}"
fi
if [[ ! -d $cache ]]; then
	image=$(apt-cache depends linux-image-cloud-amd64 | awk '$1 == "Depends:" { print $2; exit }')
	(cd "$scratch" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$image" busybox-static)
	for package in "$scratch"/*.deb; do dpkg-deb -x "$package" "$scratch/packages"; done
	mkdir -p "$cache.new"
	cp "$scratch"/packages/boot/vmlinuz-* "$cache.new/linux"
	find "$scratch/packages" -type f -path '*/bin/busybox' -exec cp {} "$cache.new" \;
	mv "$cache.new" "$cache"
fi

# The tag leaves out the assembly of math/big, which fails under Bochs 2.7.
root=$scratch/root
mkdir -p "$root" "$scratch/disc"
build=(-tags math_big_pure_go -ldflags '-s -w')
CGO_ENABLED=0 go build "${build[@]}" -o "$root/grh" .
CGO_ENABLED=0 go test "${build[@]}" -c -o "$root/kernel.test" ./numerics/internal/arith/kernel
cp "$cache/busybox" "$root"

# Results leave by the second serial port, and Linux's own messages by the first.
cat >"$root/init" <<'INIT'
#!/busybox sh
/busybox mkdir -p /dev /proc /tmp
/busybox mount -t devtmpfs dev /dev
/busybox mount -t proc proc /proc
/busybox stty -F /dev/ttyS1 115200 raw
{
	/grh version | /busybox grep -o 'avx512 kernels' && /kernel.test -test.short && . /proofs
} 2>&1 | /busybox cat >/dev/ttyS1
/busybox poweroff -f
INIT
chmod +x "$root/init"
printf '%s\n' "avx512 kernels" PASS >"$scratch/want"
for request in "${requests[@]}"; do
	read -ra words <<<"$request --no-state --quiet --format csv"
	echo "/grh ${words[*]}" >>"$root/proofs"
	GODEBUG=cpu.avx512f=off "$root/grh" "${words[@]}" >>"$scratch/want"
done

cd "$scratch"
(cd root && find . | cpio --quiet -o -H newc -R 0:0) >disc/initrd
cp "$cache/linux" /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 disc
# Unless it ignores the compact forms of XSAVE, Linux turns AVX off under Bochs.
cat >disc/isolinux.cfg <<'CONFIG'
default linux initrd=initrd console=ttyS0,115200 quiet panic=-1 mitigations=off nokaslr cryptomgr.notests clearcpuid=xsaves,xsavec
CONFIG
genisoimage -quiet -o disc.iso -b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table disc
cat >bochsrc <<'CONFIG'
cpu: model=corei7_skylake_x, ips=200000000, reset_on_triple_fault=0
memory: guest=1024, host=1024
clock: sync=none
ata0-master: type=cdrom, path=disc.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=console
com2: enabled=1, mode=file, dev=got
display_library: term
sound: driver=dummy
log: bochs.log
CONFIG
touch console got
echo continue >debugger # Debian's build starts in its debugger
TERM=vt100 timeout --foreground -s KILL "$limit" bochs -q -f bochsrc -rc debugger </dev/null >bochs.out 2>&1 || true # it calls a power-off a failure
if ! diff want got; then
	[[ -s got ]] || tail -n 20 bochs.out bochs.log console
	echo "emulate-avx512.sh: the results under AVX-512 (>) are not those wanted (<)" >&2
	exit 1
fi
echo "under emulated AVX-512, the kernels pass their tests and ${#requests[@]} requests give the same rows"

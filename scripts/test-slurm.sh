#!/usr/bin/env bash
# Tests deploy/grh.sbatch on a real single-node Slurm, in a few minutes. As root:
#
#   apt-get install --no-install-recommends slurmctld slurmd slurm-client munge iproute2
#   scripts/test-slurm.sh
#
# The daemons get a scratch configuration, a network that has only loopback and
# process numbers of their own. So nothing can reach them, and none outlives the test.
set -euo pipefail

fail() {
	echo "test-slurm: $*" >&2
	exit 1
}

if [[ ${1:-} != --inside ]]; then
	((EUID == 0)) || fail "slurmd and the namespaces need root"
	for program in go slurmctld slurmd sbatch munged mungekey ip unshare; do
		command -v "$program" >/dev/null || fail "$program is missing; see the top of this script"
	done
	cd "$(dirname "$0")/.."
	scratch=$(mktemp -d)
	trap 'rm -rf "$scratch"' EXIT
	chmod 755 "$scratch" # munged insists
	go build -o "$scratch/bin/grh" .
	cp deploy/grh.sbatch "$scratch"
	unshare --net --pid --fork --mount-proc --kill-child scripts/test-slurm.sh --inside "$scratch"
	exit
fi

cd "$2"
export PATH=$PWD/bin:$PATH SLURM_CONF=$PWD/slurm.conf
trap '(($? == 0)) || tail -n 15 ./*.log >&2' EXIT

# await WHAT COMMAND... polls until the command succeeds.
await() {
	local deadline=$((SECONDS + 300))
	until "${@:2}"; do
		((SECONDS < deadline)) || fail "gave up waiting until $1"
		sleep 0.5
	done
	echo "ok: $1"
}

start_slurm() {
	ip link set lo up
	ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo sees no IPv4
	cat >slurm.conf <<-CONF
		ClusterName=grh
		SlurmctldHost=$(hostname -s)(127.0.0.1)
		SlurmUser=root
		AuthInfo=socket=$PWD/munge.socket,cred_expire=10
		StateSaveLocation=$PWD/controller
		SlurmdSpoolDir=$PWD/spool
		SlurmctldPidFile=$PWD/slurmctld.pid
		SlurmdPidFile=$PWD/slurmd.pid
		MailProg=/bin/true
		ProctrackType=proctrack/linuxproc
		TaskPlugin=task/none
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU_Memory
		SchedulerParameters=sched_interval=2,batch_sched_delay=0
		SlurmdParameters=config_overrides
		PropagatePrioProcess=1
		NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=1024
		PartitionName=all Nodes=ALL Default=YES State=UP
	CONF
	mkdir controller spool
	mungekey --create --keyfile munge.key
	munged --foreground --key-file "$PWD/munge.key" --socket "$PWD/munge.socket" \
		--pid-file "$PWD/munged.pid" --seed-file "$PWD/munge.seed" >munged.log 2>&1 &
	await "munged listens" test -S munge.socket
	slurmctld -D >slurmctld.log 2>&1 &
	slurmd -D >slurmd.log 2>&1 &
	await "the node is idle" node_is_idle
}

node_is_idle() { [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]]; }
task_shows() { [[ $(scontrol show job "$1") == *"$2"* ]]; }
is_running() { [[ $(grh status --state "results/$1.state" --format json 2>/dev/null) == *'"run":"running"'* ]]; }
warned() { [[ -f grh-${job}_$1.log ]] && (($(grep -c 'The time limit is near' "grh-${job}_$1.log") >= $2)); }

# reached SHARD prints the whole part of the height in its export.
reached() { sed -n 's/.*"height":"\([0-9]*\).*/\1/p' "results/$1.jsonl"; }

submit() {
	nice sbatch --parsable --array="$1" --cpus-per-task=1 --mem=256M --time="$2" \
		grh.sbatch results 2 verify 101 103 --config grh.toml
}

start_slurm

# No machine gets this high in a minute, so both tasks must meet their time limit.
echo 'height = 1e9' >grh.toml
job=$(submit 1-2 1)
heights=(0 0 0)
for round in 1 2; do
	for shard in 1 2; do
		await "shard $shard has requeued itself at time limit $round" warned "$shard" "$round"
		height=$(reached "$shard")
		((height > heights[shard])) || fail "shard $shard is at height $height after ${heights[shard]}"
		heights[shard]=$height
	done
done

await "shard 1 runs again" is_running 1
await "shard 2 runs again" is_running 2
scontrol requeuehold "${job}_1" # as preemption does
scancel "${job}_2"
await "shard 1 is held" task_shows "${job}_1" JobState=PENDING
await "shard 2 is cancelled, and does not requeue itself" task_shows "${job}_2" JobState=CANCELLED
await "both have ended" node_is_idle

# Lower the goal to just above both checkpoints, so that the run can end.
goal=$(($(reached 1) > $(reached 2) ? $(reached 1) + 100 : $(reached 2) + 100))
echo "height = $goal" >grh.toml
scontrol release "${job}_1"
again=$(submit 2 60)
await "shard 1 completes after its release" task_shows "${job}_1" JobState=COMPLETED
await "shard 2 completes when submitted alone" task_shows "${again}_2" JobState=COMPLETED
scontrol shutdown

grh merge results/*.jsonl --state all
grh status 101 103 --config grh.toml --state all
grh verify 101 103 --config grh.toml --format csv --state all >merged.csv
nice grh verify 101 103 --config grh.toml --format csv --no-state --quiet >undisturbed.csv
diff undisturbed.csv merged.csv || fail "the merged shards differ from an undisturbed run"
echo "PASS: the merged shards equal an undisturbed run to height $goal"

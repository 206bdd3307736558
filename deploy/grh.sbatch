#!/bin/bash
# One part of a run for each task of a Slurm job array:
#
#   sbatch --array=1-100 --mem=32G grh.sbatch results 100 verify 3..400000
#   sbatch --array=1-100 grh.sbatch results 1x100 verify 1 --height 1e12
#   sbatch --array=1-100 grh.sbatch results 1x100 sums 1 --height 1e11 --residues
#
# The arguments are a directory that all nodes share, the number of shards, and
# a command. With SHARDSxSLICES each shard is also cut into slices of its range.
# Task I keeps its state in results/I.state and its export in results/I.jsonl,
# or its list of zeros in results/I.zeros. Submit any tasks again to resume them.
# Options given to sbatch override those below; grh must be on the PATH. Memory is
# left to --mem or --mem-per-cpu, since either here would conflict with the other there.
#
#SBATCH --job-name=grh
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --time=24:00:00
#SBATCH --requeue
#SBATCH --signal=B:USR1@300
#SBATCH --open-mode=append
#SBATCH --output=grh-%A_%a.log
set -u

# The number of parts is not taken from the array, which may hold only some of them.
if (($# < 4)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} || ! $2 =~ ^0*([1-9][0-9]*)(x([1-9][0-9]*))?$ ]]; then
	echo "usage: sbatch --array=1-N grh.sbatch DIRECTORY SHARDS[xSLICES] COMMAND TARGET... [FLAG...]" >&2
	exit 2
fi
directory=$1 shards=${BASH_REMATCH[1]} slices=${BASH_REMATCH[3]:-1} task=$SLURM_ARRAY_TASK_ID
shift 2
if ((task < 1 || task > shards * slices)); then
	echo "There is no task $task; submit with --array=1-$((shards * slices))" >&2
	exit 2
fi
part=$directory/$task
flags=(--shard "$(((task - 1) / slices + 1))/$shards" --state "$part.state")
((slices == 1)) || flags+=(--slice "$(((task - 1) % slices + 1))/$slices")
[[ $1 != zeros ]] || flags+=(--output "$part.zeros")
mkdir -p -- "$directory" || exit 1

# A task that is submitted twice must leave the files of the running one alone. The lock
# has a file of its own: on SMB it would stop writes through any other descriptor.
exec 9>>"$part.lock" || exit 1
flock --nonblock --conflict-exit-code 75 9
if (($? == 75)); then
	echo "Task $task is already running; see grh status --state $part.state" >&2
	exit 1
fi

# grh reads its limits from the cgroup, but not every cluster makes one.
cpus=${SLURM_CPUS_PER_TASK:-1}
mebibytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * cpus))}
export GRH_WORKERS=${GRH_WORKERS:-$cpus}
if ((mebibytes > 0)); then
	export GRH_MEMORY=${GRH_MEMORY:-$((mebibytes * 3 / 4))MiB}
fi

# USR1 warns of the time limit. TERM comes from scancel or from preemption, and
# then Slurm decides whether the task runs again.
signal='' child=''
stop() {
	signal=$1
	[[ -z $child ]] || kill -TERM "$child" 2>/dev/null
}
trap 'stop USR1' USR1
trap 'stop TERM' TERM

grh "$@" "${flags[@]}" >"$part.txt" &
child=$!
[[ -z $signal ]] || stop "$signal"
# A trap cuts a wait short, so only a wait after the end has grh's exit code.
while kill -0 "$child" 2>/dev/null; do wait "$child"; done
wait "$child"
code=$? child=''

# Unfinished work is exported too, so the files can be merged at any time.
if [[ -d $part.state ]]; then
	if grh export --checkpoints --format json --state "$part.state" >"$part.draft"; then
		mv -- "$part.draft" "$part.jsonl" || exit 1
	elif ((code == 0)); then
		code=1
	fi
fi

if [[ $signal == USR1 ]] && ((code == 143)); then
	echo "The time limit is near; requeueing task $task of $((shards * slices))." >&2
	scontrol requeue "${SLURM_ARRAY_JOB_ID}_$task"
fi
exit "$code"

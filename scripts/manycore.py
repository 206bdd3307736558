#!/usr/bin/env python3
"""manycore.py N COMMAND...: how many of N cores would this command keep busy?

The command runs with GOMAXPROCS=N, and the kernel shares the real cores fairly among its threads, as if there were N
slow ones. CPU time spent while k threads could run would take 1/min(k, N) of that time on N real cores. The model knows
nothing of memory bandwidth, caches or waiting for a disk. Threads do not finish together, so a perfectly parallel run
of 8 CPU s scores 25 of 32; one that is a tenth serial scores 7.3 (7.8 in theory). Run it on an idle machine, and pass
--workers N too. The command's output is read and dropped. Its child processes are not seen, so do not wrap it in
`timeout` or `go run`.
"""
import os
import subprocess
import sys
import time


def threads(pid: int) -> tuple[dict[str, float], int]:
    """The CPU seconds so far of each thread, and how many could run now."""
    spent: dict[str, float] = {}
    runnable = 0
    for tid in os.listdir(f"/proc/{pid}/task"):
        try:
            with open(f"/proc/{pid}/task/{tid}/stat") as f:
                runnable += f.read().rpartition(") ")[2][0] == "R"
            with open(f"/proc/{pid}/task/{tid}/schedstat") as f:
                spent[tid] = int(f.read().split()[0]) / 1e9
        except (OSError, IndexError):
            pass  # the thread has ended
    return spent, runnable


def main(cores: int, command: list[str]) -> int:
    run = subprocess.Popen(command, env={**os.environ, "GOMAXPROCS": str(cores)}, stdout=subprocess.PIPE)
    reader = subprocess.Popen(["cat"], stdin=run.stdout, stdout=subprocess.DEVNULL)
    try:
        os.nice(-19)  # so that samples come on time
    except PermissionError:
        pass
    seen: dict[str, float] = {}
    cpu, wall, alone = 0.0, 0.0, 0.0
    while run.poll() is None:
        spent, runnable = threads(run.pid)
        step = sum(seconds - seen.get(tid, 0) for tid, seconds in spent.items())
        seen.update(spent)
        cpu += step
        wall += step / min(max(runnable, 1), cores)
        alone += step * (runnable <= 1)
        time.sleep(0.01)
    reader.wait()
    print(f"{cpu / wall:.1f} of {cores} cores busy; {cpu:.1f} CPU s, {100 * alone / cpu:.0f}% of it on one thread")
    return run.returncode


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.exit(main(int(sys.argv[1]), sys.argv[2:]))

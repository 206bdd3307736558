package runtime

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// runTasks runs deploy/grh.sbatch in dir, as Slurm would for an array.
func runTasks(t *testing.T, dir string, tasks int, args string) {
	t.Helper()
	for _, program := range []string{"bash", "flock"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(err)
		}
	}
	script, err := filepath.Abs("../deploy/grh.sbatch")
	must(t, err)
	mustRunScript(t, dir, fmt.Sprintf("for i in $(seq %d); do SLURM_ARRAY_TASK_ID=$i bash '%s' %s; done", tasks, script, args))
}

// scripts/test-slurm.sh covers what needs Slurm itself.
func TestJobArrayOfShardsAndSlices(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	runTasks(t, dir, 6, "results 2x3 verify 3..9 --height 60")
	if text := string(contentOf(t, dir, "results", "4.txt")); !strings.Contains(text, "slice 1/3 of shard 2/2") {
		t.Errorf("task 4 printed\n%s", text)
	}
	mustRunScript(t, dir, "grh merge results/*.jsonl; grh status 3..9 --height 60")
}

func TestJobArrayOfLists(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	runTasks(t, dir, 3, "results 1x3 zeros 5.2 --height 60 --format json")
	wantSameList(t, mustRunScript(t, dir, "cat results/1.zeros results/2.zeros results/3.zeros"), mustGrh(t, dir, "zeros", "5.2", "--height", "60", "--format", "json"))
}

func TestATaskLocksNoFileThatItWrites(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	runTasks(t, dir, 1, "results 1 verify 3 --height 60")
	script, err := filepath.Abs("../deploy/grh.sbatch")
	must(t, err)
	again := "env SLURM_ARRAY_TASK_ID=1 SLURM_MEM_PER_CPU=512 bash '" + script + "' results 1 verify 3 --height 60"
	mustRunScript(t, dir, "test ! -s results/1.lock; flock results/1.txt "+again)
	if out, _ := shellCommand(t, dir, "flock results/1.lock "+again).CombinedOutput(); !strings.Contains(string(out), "already running") {
		t.Errorf("%s", out)
	}
	if strings.Contains(string(contentOf(t, script)), "#SBATCH --mem") {
		t.Error("the script's memory would conflict with the user's")
	}
}

package runtime

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// crashRun has many small targets, and two that take several checkpoints.
var crashRun = []string{"verify", "3..20", "1009", "5.2", "21..40", "1013", "--height", "1500", "--format", "json"}

// A moment says when to kill a process. due makes its condition just before the start.
type moment struct {
	name string
	due  func(state string, random *rand.Rand) func() bool
}

var (
	startUp = moment{"start-up", func(state string, random *rand.Rand) func() bool {
		path := filepath.Join(state, [...]string{"", "run.lock", "records.journal", "records.badger", "records.badger/MANIFEST"}[random.IntN(5)])
		return func() bool { return fileSize(path) >= 0 }
	}}
	// The log of a memtable is made as Badger opens, which is also when it recovers.
	opening = moment{"opening", func(state string, random *rand.Rand) func() bool {
		logs := func() []string {
			names, _ := filepath.Glob(filepath.Join(state, "records.badger", "*.mem"))
			return names
		}
		before := logs()
		return delayed(func() bool { return !slices.Equal(logs(), before) }, random, 3*time.Millisecond)
	}}
	// The journal grows first, so this falls between the two halves of a commit.
	committing = moment{"a checkpoint", journalGrows}
	computing  = moment{"computing", func(state string, random *rand.Rand) func() bool {
		return delayed(journalGrows(state, random), random, 40*time.Millisecond)
	}}
	repairing = moment{"a repair", func(state string, random *rand.Rand) func() bool {
		path := filepath.Join(state, "records.journal")
		before, _ := os.Stat(path)
		return delayed(func() bool {
			now, _ := os.Stat(path)
			return fileSize(path+".new") >= 0 || !os.SameFile(before, now)
		}, random, 5*time.Millisecond)
	}}
)

func journalGrows(state string, _ *rand.Rand) func() bool {
	path := filepath.Join(state, "records.journal")
	before := max(fileSize(path), journalHeader)
	return func() bool { return fileSize(path) > before }
}

func delayed(due func() bool, random *rand.Rand, most time.Duration) func() bool {
	delay := time.Duration(random.Int64N(int64(most)))
	return func() bool {
		if !due() {
			return false
		}
		time.Sleep(delay)
		return true
	}
}

// killWhen returns what a process printed, and whether it was killed before its end.
func killWhen(t *testing.T, dir string, due func() bool, args ...string) (string, bool) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := grhCommand(t, dir, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	must(t, cmd.Start())
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	for len(ended) == 0 && !due() {
		time.Sleep(50 * time.Microsecond)
	}
	_ = cmd.Process.Kill() // it may have ended
	code, err := exitCode(<-ended)
	if err != nil || code > 0 {
		t.Fatalf("grh %s: exit code %d, %v\n%s", strings.Join(args, " "), code, err, &stderr)
	}
	return stdout.String(), code < 0
}

// savedHeights reads how far each target is proved, and counts the checkpoints.
func savedHeights(t *testing.T, dir string) (heights map[string]float64, checkpoints int) {
	t.Helper()
	export := runGrh(t, dir, "export", "--checkpoints")
	if export.code != 0 && !strings.Contains(export.stderr, "there is no state") {
		t.Fatalf("export after a kill: %+v", export)
	}
	heights = make(map[string]float64)
	for _, row := range jsonRows(t, export.stdout) {
		heights[targetOfRow(row)], _ = strconv.ParseFloat(row["height"], 64)
		if row["checkpoint"] == "true" {
			checkpoints++
		}
	}
	return heights, checkpoints
}

func targetOfRow(row map[string]string) string {
	if row["label"] != "" {
		return row["label"]
	}
	return row["modulus"]
}

func TestKillsLoseNothingThatWasSaved(t *testing.T) {
	t.Parallel()
	wanted, moments := 5, []moment{startUp, committing, opening, computing, repairing}
	if longTests() {
		wanted, moments = 150, slices.Repeat(moments, 3)
	}
	undisturbed := mustGrh(t, t.TempDir(), append(crashRun, "--no-state")...)
	random := rand.New(rand.NewPCG(6, 0))
	kills, total, checkpoints := make(map[string]int), 0, 0
	for round := 0; total < wanted; round++ {
		if round == wanted {
			t.Fatalf("only %d kills came in time", total)
		}
		dir := t.TempDir()
		var saved map[string]float64
		for _, m := range moments {
			args := slices.Concat(crashRun, []string{
				"--checkpoint-every", "1ms", "--workers", fmt.Sprint(1 + random.IntN(3)), "--memory", fmt.Sprint(80+random.IntN(40), "MiB"),
			})
			if m.name == repairing.name {
				args = []string{"repair", "--format", "csv"}
			}
			printed, killed := killWhen(t, dir, m.due(filepath.Join(dir, "grh-state"), random), args...)
			if killed {
				kills[m.name]++
				total++
			}
			heights, unfinished := savedHeights(t, dir)
			for target, height := range saved {
				if heights[target] < height {
					t.Fatalf("a kill during %s set %s back from %g to %g", m.name, target, height, heights[target])
				}
			}
			if m.name != repairing.name {
				for _, row := range jsonRows(t, printed[:strings.LastIndexByte(printed, '\n')+1]) {
					if heights[targetOfRow(row)] != 1500 {
						t.Fatalf("%v was printed, but lost by a kill during %s", row, m.name)
					}
				}
			}
			saved, checkpoints = heights, checkpoints+unfinished
		}
		if resumed := mustGrh(t, dir, crashRun...); resumed != undisturbed {
			t.Fatalf("after the kills:\n%s\nundisturbed:\n%s", resumed, undisturbed)
		}
	}
	t.Logf("%d kills: %v; %d checkpoints seen", total, kills, checkpoints)
	if longTests() && (len(kills) < 5 || checkpoints == 0) {
		t.Error("some kind of moment was never hit")
	}
}

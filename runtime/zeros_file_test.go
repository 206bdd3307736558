package runtime

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

var cellsOfARow = regexp.MustCompile(`\d[\d.]*`)

// wantSameList compares all but the bounds, whose last digits depend on where work began. They must overlap.
func wantSameList(t *testing.T, got, want string) {
	t.Helper()
	a, b := strings.SplitAfter(got, "\n"), strings.SplitAfter(want, "\n")
	if len(a) != len(b) {
		t.Fatalf("%d lines, want %d", len(a)-1, len(b)-1)
	}
	for i := range a {
		if a[i] == b[i] {
			continue
		}
		x, y := cellsOfARow.FindAllString(a[i], -1), cellsOfARow.FindAllString(b[i], -1)
		if len(x) < 4 || len(x) != len(y) || x[0] != y[0] || x[1] != y[1] || isBelow(x[3], y[2]) || isBelow(y[3], x[2]) ||
			singleSpaced(cellsOfARow.ReplaceAllString(a[i], "0")) != singleSpaced(cellsOfARow.ReplaceAllString(b[i], "0")) {
			t.Fatalf("line %d is %q, want %q", i+1, a[i], b[i])
		}
	}
}

// grows is due once the files that match a pattern have more bytes than now.
func grows(pattern string) func() bool {
	size := func() (total int64) {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			total += max(fileSize(path), 0)
		}
		return total
	}
	before := size()
	return func() bool { return size() > before }
}

func TestKilledListsLoseAndDoubleNoRow(t *testing.T) {
	t.Parallel()
	rounds, lists := 1, []string{
		"zeta --height 60000 --format csv",
		"5 5.2 3..9 --from 50 --height 9000 --format json --derivative --digits 4",
		"7 3 --index 5..12000 --format table",
	}
	if longTests() {
		rounds, lists = 8, append(lists,
			"5.2 --first 200000 --format json",
			"1 --from 1e9 --height 1000030000 --format table",
			"3..60 --height 500 --shard 2/2 --slice 2/3 --format csv",
			"1009 --first 150 --format csv",
			"5 4 --height 3000 --digits 25 --format csv")
	}
	for seed, list := range lists {
		t.Run(list, func(t *testing.T) {
			t.Parallel()
			args := append([]string{"zeros"}, strings.Fields(list)...)
			undisturbed, random := mustGrh(t, t.TempDir(), args...), rand.New(rand.NewPCG(14, uint64(seed)))
			args = append(args, "--output", "list")
			var kills int
			for range rounds {
				dir := t.TempDir()
				for range 5 {
					watched := [...]string{"list", "list", "list.resume", "list.spool/*", "list*"}[random.IntN(5)]
					due := delayed(grows(filepath.Join(dir, watched)), random, 20*time.Millisecond)
					_, killed := killWhen(t, dir, due, slices.Concat(args, []string{
						"--checkpoint-every", [...]string{"1ms", "1h"}[random.IntN(2)],
						"--workers", fmt.Sprint(1 + random.IntN(3)), "--memory", fmt.Sprint(88+random.IntN(30), "MiB"),
					})...)
					if !killed {
						break
					}
					kills++
				}
				mustGrh(t, dir, args...)
				wantSameList(t, string(contentOf(t, dir, "list")), undisturbed)
				if files := filesIn(t, dir); len(files) != 2 {
					t.Errorf("left behind: %v", slices.Collect(maps.Keys(files)))
				}
			}
			if t.Logf("%d kills", kills); longTests() && kills == 0 {
				t.Error("no kill came in time")
			}
		})
	}
}

// startList starts an endless list, and waits until it has pattern some rows.
func startList(t *testing.T, dir string) (*watchedRun, []string) {
	t.Helper()
	args := []string{"zeros", "3", "--height", "1e9", "--output", "list", "--format", "csv", "--workers", "1", "--memory", "88MiB"}
	run := startWatched(t, dir, args...)
	for deadline := time.Now().Add(2 * time.Minute); !bytes.Contains(contentOf(t, dir, "list.resume"), []byte(`"index":`)); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("no row was pattern")
		}
	}
	return run, args
}

func TestListHasOneWriterAndStopsOnAWholeRow(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run, args := startList(t, dir)
	run.suspend()
	before := filesIn(t, dir)
	runGrh(t, dir, args...).want(t, 1, "list is being written by another process")
	if !maps.Equal(before, filesIn(t, dir)) {
		t.Error("the second writer changed something")
	}
	must(t, run.cmd.Process.Signal(syscall.SIGINT))
	run.end(syscall.SIGCONT).want(t, 130, "the same command resumes list")
	rows := contentOf(t, dir, "list")
	pattern := fmt.Sprintf(`"state":"stopped","bytes":%d,.*"index":%d,`, len(rows), bytes.Count(rows, []byte("\n"))-1)
	if points := contentOf(t, dir, "list.resume"); !regexp.MustCompile(pattern).Match(points) || !bytes.HasSuffix(rows, []byte("\n")) {
		t.Errorf("the points do not match %s:\n%s", pattern, points)
	}
}

func TestRunLeavesAloneTheListThatReplacedItsOwn(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run, _ := startList(t, dir)
	run.suspend()
	must(t, os.Remove(filepath.Join(dir, "list")))
	mustGrh(t, dir, "zeros", "5", "--height", "20", "--output", "list")
	before := filesIn(t, dir)
	run.end(syscall.SIGCONT).want(t, 1, "removed, replaced or changed")
	if !maps.Equal(before, filesIn(t, dir)) {
		t.Error("the other list was changed")
	}
}

// A limit on the size of files stands in for a full disk.
func TestListThatRunsOutOfRoomResumes(t *testing.T) {
	t.Parallel()
	for _, list := range []string{"zeta --height 40000", "13 --height 4000"} {
		dir, args := t.TempDir(), append([]string{"zeros", "--format", "csv"}, strings.Fields(list)...)
		undisturbed := mustGrh(t, dir, args...)
		args = append(args, "--output", "list", "--memory", "88MiB", "--workers", "1")
		runLimited(t, dir, "-f 1500", args...).want(t, 1, "no room", "the same command resumes")
		if rows := contentOf(t, dir, "list"); len(rows) > 0 && !bytes.HasSuffix(rows, []byte("\n")) {
			t.Errorf("%s ends in a torn row", list)
		}
		mustGrh(t, dir, args...)
		wantSameList(t, string(contentOf(t, dir, "list")), undisturbed)
	}
}

// The files were written from docs/formats.md by a separate program, as a kill
// would leave them. Their bounds have three places, which shows what is reused.
func TestListOfFormat1Resumes(t *testing.T) {
	t.Parallel()
	dir, args := t.TempDir(), []string{"zeros", "3", "5", "--height", "30", "--format", "csv"}
	must(t, os.CopyFS(dir, os.DirFS("testdata/list1")))
	mustGrh(t, dir, append(args, "--output", "z.csv")...)
	list := string(contentOf(t, dir, "z.csv"))
	wantSameList(t, list, mustGrh(t, dir, args...))
	if reused := regexp.MustCompile(`(?m)\.\d{3}$`).FindAllString(list, -1); len(reused) != 10 {
		t.Errorf("%d rows were reused:\n%s", len(reused), list)
	}
}

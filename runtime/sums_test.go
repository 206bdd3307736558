package runtime

import (
	"bytes"
	"log/slog"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/store"
)

// sameSums fails unless two outputs of sums have the same rows, with enclosures
// that overlap. Those of got must be no wider than share times their value.
func sameSums(t *testing.T, got, want, share string) {
	t.Helper()
	number := func(text string) *big.Rat {
		x, ok := new(big.Rat).SetString(text)
		if !ok {
			t.Fatalf("%q is no number in\n%s", text, got)
		}
		return x
	}
	gotRows, wantRows := jsonRows(t, got), jsonRows(t, want)
	if len(gotRows) != len(wantRows) || len(gotRows) == 0 {
		t.Fatalf("got\n%swant\n%s", got, want)
	}
	for i, row := range gotRows {
		for column, cell := range wantRows[i] {
			name, isLower := strings.CutSuffix(column, "_lower")
			same := row[column] == cell || strings.HasSuffix(column, "_upper")
			if isLower && cell != "" {
				lower, upper := number(row[column]), number(row[name+"_upper"])
				same = lower.Cmp(number(wantRows[i][name+"_upper"])) <= 0 && upper.Cmp(number(cell)) >= 0 &&
					new(big.Rat).Sub(upper, lower).Cmp(upper.Mul(upper, number(share))) <= 0
			}
			if !same {
				t.Errorf("%s of %s is %s to %s, not from %s", name, row["label"], row[column], row[name+"_upper"], cell)
			}
		}
	}
}

func TestMergedSlicesGiveTheSums(t *testing.T) {
	for flags, share := range map[string]string{"--height 200": "1e-7", "--height 200 --residues": "1e-7", "--height 50 --residues --digits 20": "1e-18"} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			dir, command := t.TempDir(), "sums zeta 5 6 7.3 --format json --quiet "+flags
			mustRunScript(t, dir, "for i in 1 2 3; do grh "+command+" --slice $i/3 --state $i; grh export --state $i >$i.jsonl; done; grh merge 1.jsonl 2.jsonl 3.jsonl")
			joined := runGrh(t, dir, strings.Fields(command)...)
			if joined.code != 0 || joined.stderr != "" {
				t.Fatalf("the total took more than joining: %+v", joined)
			}
			sameSums(t, joined.stdout, mustGrh(t, dir, strings.Fields(command+" --state whole")...), share)

			// The total is stored, and agrees with an undisturbed run in merge's eyes too.
			before := contentOf(t, dir, "grh-state", "records.journal")
			if again := mustGrh(t, dir, strings.Fields(command)...); again != joined.stdout || !bytes.Equal(contentOf(t, dir, "grh-state", "records.journal"), before) {
				t.Errorf("the stored total is\n%s", again)
			}
			mustRunScript(t, dir, "grh export --state whole | grh merge -")
		})
	}
}

// The run aims far higher than it can get, so each kill falls inside it.
func TestSumsSurviveTwentyKills(t *testing.T) {
	t.Parallel()
	dir, height := t.TempDir(), numerics.DecimalFromInt(1e9)
	var record messages.Record
	for range 20 {
		run := startWatched(t, dir, "sums", "zeta", "--height", "1e9", "--residues", "--memory", "96MiB", "--workers", "1", "--checkpoint-every", "1ms")
		run.await("grh_checkpoints_total", 1)
		if killed := run.end(syscall.SIGKILL); killed.code != -1 || killed.stdout != "" {
			t.Fatalf("%+v", killed)
		}
		state, err := store.Open(filepath.Join(dir, "grh-state"), slog.New(slog.DiscardHandler))
		must(t, err)
		reached := record.Height
		record, _ = state.Best(messages.RecordKey{Kind: messages.KindSums, Modulus: 1, Label: 1, CothHeight: height}, height)
		if must(t, state.Close()); record.Height.Cmp(reached) <= 0 {
			t.Fatalf("the run went from %v to %v", reached, record.Height)
		}
	}
	progress, err := record.Progress()
	must(t, err)
	want, err := numerics.SumZeros(t.Context(), numerics.Request{Modulus: 1, Height: record.Height, Derivative: true, CothHeight: height})
	if must(t, err); !progress.Sums[0].Overlaps(want[0]) {
		t.Errorf("up to %v:\n%+v\nundisturbed:\n%+v", record.Height, progress.Sums[0], want[0])
	}
	if status := mustGrh(t, dir, "status"); !strings.Contains(status, "Unfinished  sums 1.1 at height "+record.Height.String()) {
		t.Error(status)
	}
}

func TestSumsExtendAStoredHeight(t *testing.T) {
	t.Parallel()
	for _, flags := range []string{"", " --residues"} {
		dir := t.TempDir()
		sums := func(more string) string {
			return mustGrh(t, dir, strings.Fields("sums 5 --format json "+more+flags)...)
		}
		sums("--height 50 --algorithm theta")
		sameSums(t, sums("--height 90 --algorithm hurwitz"), sums("--height 90 --no-state"), "1e-7")
		// The weight of a residue depends on the height, so those start afresh.
		if extended := strings.Contains(mustGrh(t, dir, "export"), "theta+hurwitz"); extended != (flags == "") {
			t.Errorf("with %q, the stored height was extended: %v", flags, extended)
		}
	}
}

func TestASliceOfResiduesNamesItsT(t *testing.T) {
	t.Parallel()
	for flags, last := range map[string]string{"--residues --slice 1/2": `"from":"0","coth_height":"60"}`, "--slice 1/2": `"from":"0"}`, "--residues --from 1": `"from":"1"}`} {
		if row := mustGrh(t, t.TempDir(), strings.Fields("sums 3 --height 60 --no-state --format json "+flags)...); !strings.HasSuffix(row, last+"\n") {
			t.Errorf("%s: %s", flags, row)
		}
	}
}

func TestJobArrayOfSums(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	runTasks(t, dir, 4, "results 2x2 sums 3 4 --height 60 --residues")
	mustRunScript(t, dir, "grh merge results/*.jsonl")
	args := []string{"sums", "3", "4", "--height", "60", "--residues", "--format", "json"}
	sameSums(t, mustGrh(t, dir, args...), mustGrh(t, dir, append(args, "--no-state")...), "1e-7")
}

// Earlier releases go by the format in the journal's header.
func TestSumsRaiseTheFormat(t *testing.T) {
	t.Parallel()
	dir := copyState(t, "testdata/format1/state")
	for _, step := range []struct {
		script string
		format byte
	}{
		{"grh verify 3 --height 20; grh central 5; grh repair; ! grh export | grep -v '\"format\":1'", 1},
		{"grh sums 3 --height 20", 2},
		{"rm grh-state/records.journal; grh repair", 2},
	} {
		mustRunScript(t, dir, step.script)
		if format := contentOf(t, dir, "grh-state", "records.journal")[8]; format != step.format {
			t.Errorf("after %s, the format is %d", step.script, format)
		}
	}
}

// testdata/format2 holds a state and its export as the first version with sums
// wrote them: plain, with residues, with digits, a slice, a checkpoint, a range
// without a zero, and a verification. Those of format3 have gaps. Never write them again.
func TestFormatsOfSumsStayReadable(t *testing.T) {
	t.Parallel()
	staysReadable(t, "testdata/format2", "--residues")
	staysReadable(t, "testdata/format3", "--gaps")
}

func staysReadable(t *testing.T, folder, flag string) {
	t.Helper()
	export, err := filepath.Abs(folder + "/export.jsonl")
	must(t, err)
	for _, script := range []string{"true", "rm -r grh-state/records.badger; grh repair", "rm grh-state/records.journal; grh repair", "rm -r grh-state; grh merge '" + export + "'"} {
		dir := copyState(t, folder+"/state")
		mustRunScript(t, dir, script)
		want, err := os.ReadFile(export)
		if got := mustGrh(t, dir, "export", "--checkpoints"); err != nil || got != string(want) {
			t.Errorf("after %s, export gave\n%s", script, got)
		}
		args, before := []string{"sums", "5", "--height", "50", flag, "--format", "json"}, contentOf(t, dir, "grh-state", "records.journal")
		sameSums(t, mustGrh(t, dir, args...), mustGrh(t, dir, append(args, "--no-state")...), "1e-7")
		if !bytes.Equal(contentOf(t, dir, "grh-state", "records.journal"), before) {
			t.Errorf("after %s, stored sums were not taken as they are", script)
		}
	}
}

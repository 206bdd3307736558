package runtime

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/exchange"
)

// A record of format 2 would not hold these sums, nor Badger one value of them.
func TestSumsOfALargeModulusAreKept(t *testing.T) {
	t.Parallel()
	dir, command := t.TempDir(), "grh sums 400009 --height 1 --format csv --quiet"
	if !longTests() { // few characters, whose true sums are padded with digits
		command = "grh sums 67 --height 9 --format csv --quiet"
		record, err := exchange.Decode(mustRunScript(t, dir, command+" --state small >/dev/null; grh export --state small"))
		must(t, err)
		p, err := record.Progress()
		must(t, err)
		for i := range p.Sums {
			p.Sums[i].InvRho.Upper += strings.Repeat("0123456789", 60_000)
		}
		line, err := exchange.Encode(messages.NewSumsRecord(record.RecordKey, p, record.Provenance))
		must(t, errors.Join(err, os.WriteFile(filepath.Join(dir, "padded"), line, 0o600)))
		mustGrh(t, dir, "merge", "padded")
	}
	mustRunScript(t, dir, command+" >first.csv; rm grh-state/records.journal; grh repair; grh export | grh merge - --state merged")
	before := contentOf(t, dir, "merged", "records.journal")
	mustRunScript(t, dir, command+" --state merged | cmp - first.csv")
	if before[8] != 3 || len(before) < 15<<20 || !bytes.Equal(contentOf(t, dir, "merged", "records.journal"), before) {
		t.Errorf("a journal of format %d and %d bytes did not serve", before[8], len(before))
	}
}

func TestAnInterruptionSaysIfNothingWasSaved(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run := startWatched(t, dir, "verify", "zeta", "--from", "1e13", "--height", "2e13", "--algorithm", "window", "--workers", "1")
	run.await("grh_busy_workers", 1)
	stopped := run.end(syscall.SIGINT)
	if stopped.want(t, 130, "before anything new was proved"); strings.Contains(stopped.stderr, "saved") || mustGrh(t, dir, "export", "--checkpoints") != "" {
		t.Error(stopped.stderr)
	}
}

func TestACheckpointOutlivesAnUnresolvedResult(t *testing.T) {
	t.Parallel()
	upTo := func(height int64) numerics.Progress {
		p, err := numerics.Verify(t.Context(), numerics.Request{Modulus: 5, Height: numerics.DecimalFromInt(height)})
		must(t, err)
		return p
	}
	checkpoint, gapped := messages.NewVerifyRecord(5, 0, numerics.Decimal{}, upTo(50), messages.Provenance{Algorithm: "earlier"}), upTo(100)
	checkpoint.Checkpoint, gapped.Unresolved = true, []numerics.Gap{{Label: 2, From: numerics.DecimalFromInt(61), To: numerics.DecimalFromInt(62)}}
	dir := t.TempDir()
	for name, record := range map[string]messages.Record{"a": checkpoint, "b": messages.NewVerifyRecord(5, 0, numerics.Decimal{}, gapped, messages.Provenance{})} {
		line, err := exchange.Encode(record)
		must(t, errors.Join(err, os.WriteFile(filepath.Join(dir, name), line, 0o600)))
	}
	for _, merges := range []string{"grh merge a b", "grh merge a; grh merge b", "grh merge b; grh merge a; grh repair"} {
		mustRunScript(t, dir, "rm -rf grh-state; "+merges+"; grh verify 5 --height 100")
		if export := mustGrh(t, dir, "export", "--checkpoints"); strings.Count(export, "\n") != 1 || !strings.Contains(export, `"algorithm":"earlier+`) {
			t.Errorf("after %s:\n%s", merges, export)
		}
	}
}

func TestALongRangeOfPointsStartsAtOnce(t *testing.T) {
	t.Parallel()
	// Going through all their pieces first would take minutes.
	rows := mustRunScript(t, t.TempDir(), "grh value 3..13 --t 0..1e9 --step 1 --format csv --quiet --workers 1 2>/dev/null | head -n 2")
	if !strings.Contains(rows, "\n3.2,0,0.48086") {
		t.Error(rows)
	}
}

func TestAnAuditOfQuickRecordsIsQuick(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mustGrh(t, dir, "verify", "1", "5", "7.3", "--height", "1e5")
	for _, row := range jsonRows(t, mustGrh(t, dir, "audit", "--sample", "30", "--format", "json")) {
		// The others take 50 to 400 times as long here.
		if !strings.HasSuffix(row["algorithm"], "window") && !strings.HasSuffix(row["algorithm"], "fourier") || row["algorithm"] == row["stored_algorithm"] {
			t.Error(row)
		}
	}
}

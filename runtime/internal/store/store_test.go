package store

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

var (
	number = numerics.DecimalFromInt
	quiet  = slog.New(slog.DiscardHandler)
)

// result has counts that depend on the modulus and the height alone.
func result(modulus uint64, height int64) messages.Record {
	random := rand.New(rand.NewPCG(modulus, uint64(height)))
	counts := make([]int64, numerics.CountCharacters(modulus))
	for i := range counts {
		counts[i] = height + random.Int64N(16)
	}
	by := messages.Provenance{Version: "test", Time: time.Unix(0, 0).UTC()}
	return messages.NewVerifyRecord(modulus, 0, number(0), numerics.Progress{Height: number(height), Counts: counts}, by)
}

func checkpoint(modulus uint64, height int64) messages.Record {
	record := result(modulus, height)
	record.Checkpoint = true
	return record
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustOpen(t testing.TB, dir string) *Store {
	t.Helper()
	s, err := Open(dir, quiet)
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s
}

// name is modulus@height, starred for a checkpoint.
func name(s messages.Summary) string {
	if s.Checkpoint {
		return fmt.Sprintf("%d@%v*", s.Modulus, s.Height)
	}
	return fmt.Sprintf("%d@%v", s.Modulus, s.Height)
}

// wantHeld demands that both copies hold exactly these records.
func wantHeld(t *testing.T, s *Store, want string) {
	t.Helper()
	snapshot, err := Read(s.dir)
	must(t, err)
	defer func() { must(t, snapshot.Close()) }()
	var names []string
	for record, err := range snapshot.Records() {
		must(t, err)
		names = append(names, name(record.Summary))
		if best, ok := s.Best(record.RecordKey, record.Height); !ok || name(best.Summary) != name(record.Summary) || !bytes.Equal(best.Counts, record.Counts) {
			t.Errorf("the journal has %s, Badger %s", name(record.Summary), name(best.Summary))
		}
	}
	must(t, snapshot.Damage())
	if got := strings.Join(names, " "); got != want || s.table.replayPosition.Records != int64(len(names)) {
		t.Fatalf("holds %q (%d in Badger), want %q", got, s.table.replayPosition.Records, want)
	}
}

func TestLaterRecordsRemoveOnlyLowerCheckpoints(t *testing.T) {
	history := []messages.Record{
		checkpoint(5, 10), checkpoint(7, 10), checkpoint(5, 20), result(5, 100), checkpoint(5, 100),
		checkpoint(5, 500), checkpoint(5, 9), result(5, 30), checkpoint(5, 40), checkpoint(11, 8), result(11, 8),
	}
	const want = "5@30 5@40* 5@100 5@500* 7@10* 11@8"
	for _, size := range []int{1, 3, len(history)} {
		s := mustOpen(t, t.TempDir())
		for batch := range slices.Chunk(history, size) {
			must(t, s.Put(batch...))
		}
		wantHeld(t, s, want)
		_, err := s.Repair()
		must(t, err)
		wantHeld(t, s, want)

		key := history[0].RecordKey
		for height, want := range map[int64]string{29: "0@0", 30: "5@30", 99: "5@40*", 499: "5@100", 1000: "5@500*"} {
			if best, _ := s.Best(key, number(height)); name(best.Summary) != want {
				t.Errorf("best up to %d is %s, want %s", height, name(best.Summary), want)
			}
			if _, ok := s.Result(key, number(height)); ok != (height == 30) {
				t.Errorf("result at %d: %t", height, ok)
			}
		}
	}
}

func TestBatchLargerThanATransaction(t *testing.T) {
	dir := t.TempDir()
	s := mustOpen(t, dir)
	var batch []messages.Record
	for height := range int64(4000) {
		batch = append(batch, result(1009+uint64(height%500), 1+height/500))
	}
	must(t, s.Put(batch...))
	must(t, s.Close())
	s = mustOpen(t, dir)
	for _, want := range batch {
		if got, ok := s.Result(want.RecordKey, want.Height); !ok || got.Digest != want.Digest {
			t.Fatalf("%v is lost", want)
		}
	}
}

func TestOldCheckpointsDoNotPileUp(t *testing.T) {
	s := mustOpen(t, t.TempDir())
	must(t, s.Put(result(5, 10)))
	var written int64
	record := checkpoint(1_000_003, 1)
	for height := int64(1); written < 5*minGarbage; height++ {
		record.Height = number(height)
		must(t, s.Put(record))
		written += int64(len(record.Counts))
	}
	wantHeld(t, s, "5@10 "+name(record.Summary))
	must(t, s.Close())
	for _, size := range []int64{sizeOfFiles(s.dir, journalName), sizeOfFiles(s.badgerPath(), ".vlog")} {
		if size == 0 || size > minGarbage+3*int64(len(record.Counts)) {
			t.Errorf("a copy has %d bytes after %d were written", size, written)
		}
	}
}

func TestReadersBesideAWriter(t *testing.T) {
	s := mustOpen(t, t.TempDir())
	done := make(chan struct{})
	var writer sync.WaitGroup
	defer writer.Wait()
	writer.Go(func() {
		defer close(done)
		for height := range int64(60) {
			err := s.Put(result(10007, height+1))
			if height%20 == 10 && err == nil {
				_, err = s.Repair()
			}
			if err != nil {
				t.Error(err)
			}
		}
	})
	key := result(10007, 1).RecordKey
	for seen, last := int64(0), false; !last; {
		select {
		case <-done:
			last = true
		case <-time.After(time.Millisecond):
		}
		snapshot, err := Read(s.dir)
		must(t, err)
		count := int64(len(snapshot.places))
		must(t, errors.Join(snapshot.Damage(), snapshot.Close()))
		if _, ok := s.Result(key, number(count-1)); count < seen || count > 1 && !ok || last && count != 60 {
			t.Fatalf("saw %d records after %d; the one before the last is found: %t", count, seen, ok)
		}
		seen = count
	}
}

func TestSecondHolderIsRefusedAndNamed(t *testing.T) {
	s := mustOpen(t, t.TempDir())
	must(t, s.Publish(Run{}))
	if _, err := Open(s.dir, quiet); !errors.Is(err, ErrBusy) || !strings.Contains(err.Error(), fmt.Sprint("pid ", os.Getpid())) {
		t.Fatal(err)
	}
	must(t, s.Put(result(5, 10)))
	must(t, s.Close())
	wantHeld(t, mustOpen(t, s.dir), "5@10")
}

func TestNewerStateIsRefusedUntouched(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, journalName)
	newer := header{format: stateFormat + 1, identity: 1, synced: headerBytes}.encode()
	must(t, os.WriteFile(path, newer, 0o600))
	_, errOpen := Open(dir, quiet)
	_, errRead := Read(dir)
	after, err := os.ReadFile(path)
	must(t, err)
	if !errors.Is(errOpen, messages.ErrNewerFormat) || !errors.Is(errRead, messages.ErrNewerFormat) ||
		!bytes.Equal(after, newer) || exists(filepath.Join(dir, badgerName)) {
		t.Fatal(errOpen, errRead)
	}
}

func TestNearlyFullDiskStopsWithoutLoss(t *testing.T) {
	dir := t.TempDir()
	room := int64(1 << 30)
	free := func(string) (int64, error) { return room, nil }
	s, err := open(dir, quiet, free)
	must(t, err)
	must(t, s.Put(result(5, 10)))
	room = reserveBytes
	if err := s.Put(result(7, 10)); !errors.Is(err, ErrDiskFull) || !strings.Contains(err.Error(), "make room") {
		t.Fatal(err)
	}
	must(t, s.Close())
	if _, err := open(dir, quiet, free); !errors.Is(err, ErrDiskFull) {
		t.Fatal(err)
	}
	wantHeld(t, mustOpen(t, dir), "5@10 7@10")
}

func TestAlive(t *testing.T) {
	host, err := os.Hostname()
	must(t, err)
	const noProcess = 1<<31 - 1
	now := time.Now()
	for run, want := range map[Run]bool{
		{Host: host, PID: os.Getpid(), Updated: now}:              true,
		{Host: host, PID: os.Getpid(), Updated: now, Ended: true}: false,
		{Host: host, PID: noProcess, Updated: now}:                false,
		{Host: "other", PID: noProcess, Updated: now}:             true,
		{Host: "other", Updated: now.Add(-2 * staleAfter)}:        false,
	} {
		if run.Alive() != want {
			t.Errorf("%+v: want %t", run, want)
		}
	}
}

func TestATallRecordRaisesTheFormat(t *testing.T) {
	s := mustOpen(t, t.TempDir())
	for i, height := range []int64{1e11, 1e11 + 1} {
		must(t, s.Put(result(5, height)))
		written := s.journal.format
		_, err := s.Repair()
		if must(t, err); written != uint32(i+1) || s.journal.format != written {
			t.Errorf("height %d gives format %d, and %d after a repair", height, written, s.journal.format)
		}
	}
}

package store

import (
	"bytes"
	"io/fs"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/grh/grh/messages"
)

// files is the content of a state, without the holes of Badger's sparse files.
type files map[string]struct {
	data []byte
	size int64
}

func capture(t *testing.T, dir string) files {
	state := files{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, path))
		file := state[path]
		file.data, file.size = bytes.Clone(bytes.TrimRight(data, "\x00")), int64(len(data))
		state[path] = file
		return err
	}))
	return state
}

func (state files) write(t *testing.T) string {
	dir := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, badgerName), 0o700))
	for path, file := range state {
		must(t, os.WriteFile(filepath.Join(dir, path), file.data, 0o600))
		must(t, os.Truncate(filepath.Join(dir, path), file.size))
	}
	return dir
}

func flip(t *testing.T, path string, offset int64, bit int) {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	must(t, err)
	var b [1]byte
	_, err = file.ReadAt(b[:], offset)
	must(t, err)
	b[0] ^= 1 << bit
	_, err = file.WriteAt(b[:], offset)
	must(t, err)
	must(t, file.Close())
}

// crashedState has records in a table, in a value log and in the log of a memtable.
func crashedState(t *testing.T) (files, []messages.Record) {
	records := []messages.Record{result(5, 10), result(101, 10), result(4001, 10), result(5, 20), checkpoint(7, 10), result(4003, 10)}
	dir := t.TempDir()
	s := mustOpen(t, dir)
	must(t, s.Put(records[:3]...))
	must(t, s.Close())
	s = mustOpen(t, dir)
	for _, record := range records[3:] {
		must(t, s.Put(record))
	}
	return capture(t, dir), records
}

// checkDamaged demands that nothing false is ever read, that nothing goes missing
// without a word, and that with one copy intact nothing is lost.
func checkDamaged(t *testing.T, dir string, records []messages.Record) {
	intact := func(record messages.Record) bool {
		return slices.ContainsFunc(records, func(r messages.Record) bool { return reflect.DeepEqual(r, record) })
	}
	complete := func() bool {
		snapshot, err := Read(dir)
		if err != nil {
			if !strings.Contains(err.Error(), "grh repair") {
				t.Fatal(err)
			}
			return false
		}
		defer func() { must(t, snapshot.Close()) }()
		read := 0
		for record, err := range snapshot.Records() {
			if read++; err != nil || !intact(record) {
				t.Fatalf("the journal gave %v, %v", record, err)
			}
		}
		if read != len(records) && snapshot.Damage() == nil {
			t.Fatalf("the journal gave %d records and no warning", read)
		}
		return snapshot.Damage() == nil
	}
	complete()

	var log strings.Builder
	s, err := Open(dir, slog.New(slog.NewTextHandler(&log, nil)))
	must(t, err)
	defer func() { must(t, s.Close()) }()
	if !complete() {
		t.Fatal("opening did not mend the journal")
	}
	missing := func() (n int) {
		for _, want := range records {
			got, ok := s.Best(want.RecordKey, want.Height)
			if ok && !intact(got) {
				t.Fatalf("Badger gave %v", got)
			}
			if !ok || got.Height != want.Height {
				n++
			}
		}
		return n
	}
	if missing() == 0 {
		return
	}
	if !strings.Contains(log.String(), "damaged") {
		t.Fatal("a record went missing in silence")
	}
	if n, err := s.Repair(); err != nil || n != int64(len(records)) || missing() > 0 || !complete() {
		t.Fatalf("repair left %d records: %v", n, err)
	}
}

func TestDamageToAnyOneFileLosesNothing(t *testing.T) {
	flips, cuts := 3, 1
	if os.Getenv("GRH_LONG_TESTS") != "" {
		flips, cuts = 250, 40
	}
	state, records := crashedState(t)
	for path, file := range state {
		if len(file.data) == 0 {
			continue
		}
		t.Run(path, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, uint64(len(path))))
			try := func(what string, damage func(path string)) {
				t.Run(what, func(t *testing.T) {
					dir := state.write(t)
					damage(filepath.Join(dir, path))
					checkDamaged(t, dir, records)
				})
			}
			try("removed", func(path string) { must(t, os.Remove(path)) })
			try("emptied", func(path string) { must(t, os.Truncate(path, 0)) })
			for range cuts {
				try("cut", func(path string) { must(t, os.Truncate(path, random.Int64N(int64(len(file.data))))) })
			}
			for i := range flips {
				// Headers and footers steer the parsers, so they get two flips in three.
				size := int64(len(file.data))
				edge := random.Int64N(min(size, 64))
				offset := [...]int64{random.Int64N(size), edge, size - 1 - edge}[i%3]
				try("flipped", func(path string) { flip(t, path, offset, random.IntN(8)) })
			}
		})
	}
}

func TestDamageToBothCopiesLosesOnlyThatRecord(t *testing.T) {
	state, records := crashedState(t)
	dir := state.write(t)
	for path, file := range state {
		if i := bytes.Index(file.data, records[2].Counts); i >= 0 {
			flip(t, filepath.Join(dir, path), int64(i+100), 0)
		}
	}
	wantHeld(t, mustOpen(t, dir), "5@10 5@20 7@10* 101@10 4003@10")
}

func TestWriteCutOffByACrashIsNoDamage(t *testing.T) {
	s := mustOpen(t, t.TempDir())
	must(t, s.Put(result(5, 10)))
	must(t, s.Close())
	before, err := os.ReadFile(s.journalPath())
	must(t, err)
	for _, record := range []messages.Record{result(7, 10), result(101, 10)} {
		head, err := record.EncodeHead()
		must(t, err)
		before = slices.Concat(before, head, record.Counts)
	}
	must(t, os.WriteFile(s.journalPath(), before[:len(before)-5], 0o600))

	snapshot, err := Read(s.dir)
	must(t, err)
	must(t, snapshot.Damage())
	must(t, snapshot.Close())
	var log strings.Builder
	s, err = Open(s.dir, slog.New(slog.NewTextHandler(&log, nil)))
	must(t, err)
	must(t, s.Put(result(3, 10)))
	wantHeld(t, s, "3@10 5@10 7@10")
	must(t, s.Close())
	if log.Len() > 0 {
		t.Error(log.String())
	}
}

func TestRecordUnderAnotherKeyIsRefused(t *testing.T) {
	s := mustOpen(t, t.TempDir())
	record, key := result(5, 10), result(7, 10).RecordKey
	head, err := record.EncodeHead()
	must(t, err)
	record.RecordKey = key
	must(t, s.table.commit([]entry{{Record: record, head: head}}, s.journal.identity))
	if summary, ok := s.Result(key, record.Height); ok {
		t.Fatalf("found %v", summary)
	}
}

func TestFaultOfTheMachineIsNoDamage(t *testing.T) {
	for _, errno := range []syscall.Errno{syscall.EIO, syscall.ESTALE, syscall.ENOSPC} {
		if err := (&fs.PathError{Op: "read", Path: journalName, Err: errno}); isDamage(err) {
			t.Errorf("%v would discard the other copy", err)
		}
	}
}

// FuzzJournal starts from a journal with an intact header and mutates the rest.
func FuzzJournal(f *testing.F) {
	var seed []byte
	records := []messages.Record{result(5, 10), checkpoint(7, 10), result(101, 10)}
	for _, record := range records {
		head, err := record.EncodeHead()
		must(f, err)
		seed = slices.Concat(seed, head, record.Counts)
	}
	f.Add(seed, uint16(len(seed)))
	f.Add(seed[3:], uint16(0))
	f.Fuzz(func(t *testing.T, body []byte, synced uint16) {
		dir := t.TempDir()
		h := header{format: stateFormat, identity: 1, synced: headerBytes + int64(synced)}
		must(t, os.WriteFile(filepath.Join(dir, journalName), append(h.encode(), body...), 0o600))
		snapshot, err := Read(dir)
		must(t, err)
		defer func() { must(t, snapshot.Close()) }()
		for record, err := range snapshot.Records() {
			if err != nil || !slices.ContainsFunc(records, func(r messages.Record) bool { return reflect.DeepEqual(r, record) }) {
				t.Fatalf("read %#v, %v", record, err)
			}
		}
	})
}

package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
	sst "github.com/dgraph-io/badger/v4/table"
	"github.com/dgraph-io/ristretto/v2/z"
)

const (
	memTableBytes = 8 << 20 // caps a transaction at 1.2 MB, apart from the value log
	valueLogBytes = 16 << 20
	inlineBytes   = 1 << 10 // larger values go to the value log
)

func badgerOptions(dir string) badger.Options {
	return badger.DefaultOptions(dir).
		WithSyncWrites(true).
		WithMemTableSize(memTableBytes).WithNumMemtables(2).
		WithValueLogFileSize(valueLogBytes).WithValueThreshold(inlineBytes).
		WithCompression(options.None).WithBlockCacheSize(0).
		WithNumCompactors(2).
		WithDetectConflicts(false).
		WithMetricsEnabled(false).
		WithLogger(nil).
		WithBypassLockGuard(true) // it locks a directory, which NFS cannot; the store locks a file
}

// openBadger returns an error, rather than crashing, if the files are damaged.
func openBadger(dir string) (db *badger.DB, err error) {
	if err := removeLeftovers(dir); err != nil {
		return nil, err
	}
	err = guard(func() error {
		if err := checkTables(dir); err != nil {
			return err
		}
		opened, err := badger.Open(badgerOptions(dir))
		if err != nil {
			return err
		}
		if err := opened.VerifyChecksum(); err != nil {
			return errors.Join(err, opened.Close())
		}
		db = opened
		return nil
	})
	return db, err
}

// removeLeftovers deletes the empty logs that a crash can leave, which fail
// Open, and the statistics for Badger's own garbage collection, which have no
// checksum and are not used.
func removeLeftovers(dir string) error {
	var err error
	for path, size := range fileSizes(dir, "") {
		if ext := filepath.Ext(path); size == 0 && (ext == ".mem" || ext == ".vlog") || filepath.Base(path) == "DISCARD" {
			err = errors.Join(err, os.Remove(path))
		}
	}
	return err
}

// checkTables reads each table on this goroutine. Open reads them on its own,
// where the panic that a damaged one causes cannot be caught.
func checkTables(dir string) error {
	file, err := os.Open(filepath.Join(dir, badger.ManifestFilename))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // only read
	manifest, _, err := badger.ReplayManifestFile(file, 0, badgerOptions(dir))
	if err != nil {
		return err
	}
	for id := range manifest.Tables {
		if err := checkTable(sst.NewFilename(id, dir)); err != nil {
			return err
		}
	}
	return nil
}

func checkTable(path string) error {
	mapped, err := z.OpenMmapFile(path, os.O_RDONLY, 0)
	if err != nil {
		return err
	}
	table, err := sst.OpenTable(mapped, sst.Options{ReadOnly: true, ChkMode: options.OnTableAndBlockRead, BlockSize: badgerOptions("").BlockSize})
	if err != nil {
		return err
	}
	return table.Close(-1)
}

// guard turns a panic or a memory fault in Badger into an error.
func guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("unreadable file: %.200v", cause)
		}
	}()
	return f()
}

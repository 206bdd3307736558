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

	discardName = "DISCARD"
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
func openBadger(dir string, stallDetector *stallDetector) (*badger.DB, error) {
	if err := removeLeftovers(dir); err != nil {
		return nil, err
	}
	if err := prepareFiles(dir); err != nil {
		return nil, err
	}
	var db *badger.DB
	err := stallDetector.await(func() (err error) {
		if err := checkTables(dir); err != nil {
			return err
		}
		if db, err = badger.Open(badgerOptions(dir).WithLogger(stallDetector)); err != nil {
			return err
		}
		if err := db.VerifyChecksum(); err != nil {
			return errors.Join(err, db.Close())
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return db, nil
}

// removeLeftovers deletes the empty logs that a crash can leave, which fail
// Open, and the statistics for Badger's own garbage collection, which have no
// checksum and are not used.
func removeLeftovers(dir string) error {
	var err error
	for path, size := range fileSizes(dir, "") {
		if ext := filepath.Ext(path); size == 0 && (ext == ".mem" || ext == ".vlog") || filepath.Base(path) == discardName {
			err = errors.Join(err, os.Remove(path))
		}
	}
	return err
}

// prepareFiles creates the statistics, as Badger exits the process if it cannot.
// It also tries as many descriptors as Badger needs to open and to close.
func prepareFiles(dir string) error {
	const descriptors = 7 // beside one for each table and log that exists
	path := filepath.Join(dir, discardName)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	for range descriptors + len(fileSizes(dir, ".sst")) + len(fileSizes(dir, ".vlog")) + len(fileSizes(dir, ".mem")) {
		file, err := os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o666)
		if err != nil {
			return err
		}
		defer func() { _ = file.Close() }() // not written
	}
	return nil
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

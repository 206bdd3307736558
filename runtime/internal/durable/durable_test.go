package durable

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantOnly demands that the directory of path has no other file.
func wantOnly(t *testing.T, path, content string) {
	t.Helper()
	got, err := os.ReadFile(path)
	check(t, err)
	files, err := os.ReadDir(filepath.Dir(path))
	check(t, err)
	if string(got) != content || len(files) != 1 {
		t.Errorf("the file holds %q, not %q, among %v", got, content, files)
	}
}

func writing(text string, failure error) func(*os.File) error {
	return func(file *os.File) error {
		_, err := file.WriteString(text)
		return errors.Join(err, failure)
	}
}

// The value is the check of CRC-32C in the catalogue of CRCs.
func TestChecksumIsCastagnolis(t *testing.T) {
	if whole, joined := Checksum([]byte("123456789")), ExtendChecksum(Checksum([]byte("1234")), []byte("56789")); whole != 0xe3069283 || joined != whole {
		t.Errorf("got %#x at once, and %#x in two parts", whole, joined)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	check(t, ReplaceUnsynced(path, []byte("old")))
	if _, err := Replace(path, writing("half", io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
	wantOnly(t, path, "old")
}

func TestReplaceKeepsTheModeAndTheReadersOfTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(path, []byte("old"), 0o600))
	check(t, os.WriteFile(path+".new", []byte("a draft that a crash left"), 0o444))
	reader, err := os.Open(path)
	check(t, err)
	file, err := Replace(path, writing("new", nil))
	check(t, err)
	check(t, errors.Join(writing(" and more", nil)(file), file.Close()))
	wantOnly(t, path, "new and more")

	old, err := io.ReadAll(reader)
	check(t, errors.Join(err, reader.Close()))
	info, err := os.Stat(path)
	check(t, err)
	if string(old) != "old" || info.Mode().Perm() != 0o600 {
		t.Errorf("the reader got %q, and the mode is %v", old, info.Mode())
	}
}

func TestScratchHasNoName(t *testing.T) {
	dir := t.TempDir()
	file, err := Scratch(dir)
	check(t, err)
	check(t, writing("text", nil)(file))
	if files, err := os.ReadDir(dir); err != nil || len(files) != 0 {
		t.Errorf("the directory has %v, %v", files, err)
	}
	check(t, file.Close())
}

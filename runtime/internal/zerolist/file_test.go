package zerolist

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

var someCommand = Command{Digest: "d", Settings: map[string]string{"height": "9"}, Columns: []string{"label", "index"}}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// killed leaves four rows: one synced, two more with a resume point, and one not even that.
func killed(t *testing.T) (path string) {
	path = filepath.Join(t.TempDir(), "list")
	f, err := Open(path, someCommand)
	check(t, err)
	for row := range int64(4) {
		_, err := fmt.Fprintf(f, "1.1,%d\n", row+1)
		if check(t, err); row < 3 {
			f.SetResumePoint(Position{Rows: row + 1})
			check(t, f.save(row == 0))
		}
	}
	check(t, errors.Join(f.resumeFile.Close(), f.list.Close()))
	return path
}

func TestWhatACrashLeavesIsToldFromAnEdit(t *testing.T) {
	const whole = "1.1,1\n1.1,2\n1.1,3\n1.1,4\n"
	for name, c := range map[string]struct {
		list       string
		tornPoints int // bytes that they lack
		rows       int64
		refusal    string
	}{
		"a kill":               {list: whole, rows: 3},
		"a torn row":           {list: whole[:21], rows: 3},
		"a torn resume point":  {list: whole, tornPoints: 1, rows: 2},
		"lost writes":          {list: whole[:15], rows: 2},
		"a lost page":          {list: "1.1,1\n\x00\x00\x00,2\n1.1,3\n", rows: 1},
		"an edit":              {list: "1.1,1\n1.1,7\n1.1,3\n", refusal: "its first 12 bytes"},
		"a note":               {list: whole + "# mine\n", refusal: "something was added after its first 18"},
		"synced, but short":    {list: whole[:3], refusal: "it has 3 bytes"},
		"synced, but overlaid": {list: "\x00" + whole[1:], refusal: "its first 6 bytes"},
	} {
		t.Run(name, func(t *testing.T) {
			path := killed(t)
			points, err := os.ReadFile(path + ".resume")
			check(t, errors.Join(err, os.WriteFile(path, []byte(c.list), 0o600), os.WriteFile(path+".resume", points[:len(points)-c.tornPoints], 0o600)))
			want := whole[:6*c.rows]
			switch f, err := Open(path, someCommand); {
			case c.refusal != "" && strings.Contains(fmt.Sprint(err), c.refusal):
				want = c.list
			case c.refusal != "" || err != nil:
				t.Fatalf("error %v", err)
			case f.Start().Rows != c.rows:
				t.Fatalf("it resumes after %d rows", f.Start().Rows)
			default:
				check(t, f.Close(false))
			}
			if left, _ := os.ReadFile(path); string(left) != want {
				t.Errorf("the list holds %q, want %q", left, want)
			}
		})
	}
}

func TestASpoolOutlivesTheRowsAfterTheLastResumePoint(t *testing.T) {
	f, err := Open(filepath.Join(t.TempDir(), "list"), someCommand)
	check(t, err)
	spool, _ := f.spoolPath(0)
	check(t, errors.Join(os.Mkdir(filepath.Dir(spool), 0o700), os.WriteFile(spool, nil, 0o600), f.Close(false)))
	other := someCommand
	other.Digest = "e"
	if _, err := Open(f.path, other); !strings.Contains(fmt.Sprint(err), "different command") {
		t.Fatalf("an empty list with a spool: %v", err)
	}
	f, err = Open(f.path, someCommand)
	check(t, err)
	f.SetResumePoint(Position{Targets: 1})
	if f.releaseSpool(0); !slices.Equal(f.SpooledTargets(), []int{0}) {
		t.Error("it is gone before the resume point is saved")
	}
	if check(t, f.save(false)); len(f.SpooledTargets()) > 0 {
		t.Error("it stays")
	}
	if _, points, err := readResumeFile(f.resumePath()); err != nil || points[0].State != synced || points[0].Targets != 1 {
		t.Errorf("it is gone with the resume points %+v: %v", points, err)
	}
	check(t, f.Close(true))
}

func TestAFailedSyncIsNotTriedAgain(t *testing.T) {
	for name, end := range map[string]func(*File) error{
		"in a run":       func(f *File) error { _ = f.save(false); return f.Close(false) },
		"near its end":   func(f *File) error { _ = f.save(true); return f.Close(true) },
		"before a kill":  func(f *File) error { return errors.Join(f.save(true), f.resumeFile.Close(), f.list.Close()) },
		"as it stops":    func(f *File) error { return f.Close(false) },
		"as it finishes": func(f *File) error { return f.Close(true) },
	} {
		t.Run(name, func(t *testing.T) {
			f, err := Open(filepath.Join(t.TempDir(), "list"), someCommand)
			check(t, err)
			spool, _ := f.spoolPath(1)
			check(t, errors.Join(os.Mkdir(filepath.Dir(spool), 0o700), os.WriteFile(spool, nil, 0o600)))
			for row := range 2 {
				_, err := fmt.Fprintf(f, "1.1,%d\n", row+1)
				f.SetResumePoint(Position{Rows: int64(row + 1), Targets: row + 1})
				check(t, errors.Join(err, f.save(row == 0)))
			}
			f.releaseSpool(1)
			f.fsync = func(*os.File) error { // as Linux does, it fails only once
				f.fsync = (*os.File).Sync
				return syscall.EIO
			}
			if err := end(f); !errors.Is(err, syscall.EIO) {
				t.Errorf("error %v", err)
			}
			if left, _ := os.ReadFile(f.path); name != "before a kill" && string(left) != "1.1,1\n" {
				t.Errorf("the list holds %q", left)
			}
			again, err := Open(f.path, someCommand)
			if check(t, err); again.Start().Rows != 1 || len(again.SpooledTargets()) != 1 {
				t.Errorf("it resumes after %d rows, with the spools %v", again.Start().Rows, again.SpooledTargets())
			}
			check(t, again.Close(false))
		})
	}
}

func TestFilesOfOthersAreNoSpools(t *testing.T) {
	for name, prepare := range map[string]func(path, theirs string) error{
		"a directory": func(path, theirs string) error { return os.Rename(theirs, path+".spool") },
		"a link":      func(path, theirs string) error { return os.Symlink(theirs, path+".spool") },
		"after a finished list": func(path, theirs string) error {
			f, err := Open(path, someCommand)
			check(t, err)
			return errors.Join(f.Close(true), os.Remove(path), os.Rename(theirs, path+".spool"))
		},
	} {
		path, theirs := filepath.Join(t.TempDir(), "list"), t.TempDir()
		check(t, errors.Join(os.WriteFile(filepath.Join(theirs, "2024"), []byte("mine"), 0o600), prepare(path, theirs)))
		_, refusal := Open(path, someCommand)
		left, _ := os.ReadFile(path + ".spool/2024")
		if _, err := os.Stat(path); err == nil || string(left) != "mine" || !strings.Contains(fmt.Sprint(refusal), "list.spool holds numbered files") {
			t.Errorf("%s: %v; the file holds %q, and the list is %v", name, refusal, left, err)
		}
	}
}

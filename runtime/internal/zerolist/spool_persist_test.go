package zerolist

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
)

func batch(number int) []numerics.ZeroList {
	zero := numerics.Interval{Lower: fmt.Sprint(number), Upper: "9"}
	if number == 3 { // it spills in the middle
		zero.Upper = strings.Repeat("9", memoryLimit/3)
	}
	zeros := slices.Repeat([]numerics.Interval{zero}, 1+number)
	return []numerics.ZeroList{{Label: 2, FirstIndex: int64(number), Zeros: slices.Values(zeros)}, {Label: 3, FirstIndex: int64(number), Zeros: slices.Values(zeros[:1])}}
}

func TestPersistentSpoolResumesAtItsLastIntactSeal(t *testing.T) {
	const batches, seed = 7, 77
	path := filepath.Join(t.TempDir(), "spools", "0")
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	// complete adds the batches that the file lacks, and returns how many it had and where they all end.
	complete := func(seed uint32) (had int, ends []int64) {
		var s spool
		note, err := s.persist(path, seed, 0)
		check(err)
		had, _ = strconv.Atoi(note)
		for i := had; i < batches; i++ {
			check(errors.Join(s.add(output.Workers{}, batch(i), 8), s.seal(strconv.Itoa(i+1))))
			ends = append(ends, s.written)
		}
		var got, want []string
		check(s.drain(func(each series) bool {
			got = append(got, fmt.Sprint(each.label, each.first, each.rows))
			return true
		}))
		for i := range 2 * batches {
			list := batch(i % batches)[i/batches]
			want = append(want, fmt.Sprint(list.Label, list.FirstIndex, len(slices.Collect(list.Zeros))))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("after %d batches were recovered: %v", had, got)
		}
		return had, ends
	}
	_, ends := complete(seed)
	random := rand.New(rand.NewPCG(5, 5))
	for round := range 16 {
		whole, err := os.ReadFile(path)
		check(err)
		at := min(ends[random.IntN(batches)]+random.Int64N(90)-60, int64(len(whole))-1)
		if round%2 == 0 {
			whole = whole[:at]
		} else {
			whole[at] ^= 1 << random.IntN(8)
		}
		check(os.WriteFile(path, whole, 0o600))
		intact, _ := slices.BinarySearch(ends, at+1)
		if had, _ := complete(seed); had != intact {
			t.Errorf("damage at byte %d left %d batches, want %d", at, had, intact)
		}
	}
	if had, _ := complete(seed + 1); had != 0 {
		t.Error("the spool of another command was used")
	}
}

func TestSmallYoungSpoolMakesNoFile(t *testing.T) {
	var s spool
	_, err := s.persist(filepath.Join(t.TempDir(), "0"), 0, time.Hour)
	if err := errors.Join(err, s.add(output.Workers{}, batch(1), 8), s.seal("1")); err != nil || s.onDisk() {
		t.Errorf("on the disk: %v; error %v", s.onDisk(), err)
	}
}

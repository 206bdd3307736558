package zerolist

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
)

func describe(list numerics.ZeroList) (rows []string) {
	for i, zero := range slices.Collect(list.Zeros) {
		rows = append(rows, fmt.Sprintf("%03d %06d %s %s", list.Label, list.FirstIndex+int64(i), zero.Lower, zero.Upper))
	}
	return rows
}

// fill adds random batches, in which a label may be absent or occur twice.
func fill(s *spool, batches int) (rows []string, err error) {
	random, next := rand.New(rand.NewPCG(3, 4)), map[uint64]int64{}
	for range batches {
		var lists []numerics.ZeroList
		for label := uint64(1); label < 30; label += random.Uint64N(3) {
			var zeros []numerics.Interval
			for range random.IntN(60) {
				zeros = append(zeros, numerics.Interval{Lower: fmt.Sprint(random.Float64()), Upper: fmt.Sprint(random.Int())})
			}
			list := numerics.ZeroList{Label: label, FirstIndex: next[label] + 1, Zeros: slices.Values(zeros)}
			next[label] += int64(len(zeros))
			lists, rows = append(lists, list), append(rows, describe(list)...)
		}
		err = errors.Join(err, s.add(output.Workers{}, lists, 8))
	}
	return rows, err
}

func TestDrainSortsByLabel(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	var s spool
	for _, batches := range []int{0, 3, 80, 1} {
		want, err := fill(&s, batches)
		left, _ := os.ReadDir(dir)
		if err != nil || (s.file != nil) != (batches == 80) || len(s.tail) > 2*memoryLimit || len(left) > 0 {
			t.Fatalf("%d batches: file %v, %d bytes in memory, left %v, error %v", batches, s.file, len(s.tail), left, err)
		}
		var got []string
		err = s.drain(func(each series) bool {
			for i, ends := range slices.Collect(slices.Chunk(strings.Fields(string(each.text)), 2)) {
				got = append(got, fmt.Sprintf("%03d %06d %s %s", each.label, each.first+int64(i), ends[0], ends[1]))
			}
			return true
		})
		if slices.Sort(want); err != nil || !slices.Equal(got, want) {
			t.Errorf("%d batches: %d rows differ from the %d added, error %v", batches, len(got), len(want), err)
		}
	}
}

func TestMissingDirectoryNamesTheRemedy(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
	if _, err := fill(new(spool), 40); !strings.Contains(fmt.Sprint(err), "set TMPDIR") {
		t.Errorf("error %v", err)
	}
}

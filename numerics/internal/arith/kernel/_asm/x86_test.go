package main

import (
	"strings"
	"testing"
)

// Without the fence, another core may read old contents after the kernel has returned.
func TestEveryExitFencesStoresPastTheCaches(t *testing.T) {
	for _, set := range sets {
		if set.arm() {
			continue
		}
		assembly, _, err := generateSet(set)
		if err != nil {
			t.Fatal(err)
		}
		exits := 0
		for function := range strings.SplitSeq(string(assembly), "\nTEXT ") {
			if !strings.Contains(function, "MOVNT") {
				continue
			}
			name, _, _ := strings.Cut(function, "(")
			all := strings.Count(function, "\tRET\n")
			if fenced := strings.Count(function, "\tSFENCE\n\tVZEROUPPER\n\tRET\n"); fenced != all {
				t.Errorf("%s fences %d of its %d exits", name, fenced, all)
			}
			exits += all
		}
		if exits == 0 {
			t.Errorf("%s has no store past the caches", set.name)
		}
	}
}

func TestAStorePastTheCachesMayNotFollowAnExit(t *testing.T) {
	m := newMachine(sets[0])
	m.begin("late", "(dst *float64)")
	dst := m.arg("dst")
	m.end()
	defer func() {
		if recover() == nil {
			t.Error("the store was accepted")
		}
	}()
	m.compute(opStream, at(dst, 0), m.vector(0))
}

package run

import (
	"fmt"
	"log/slog"
	"slices"
	"testing"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/coverage"
	"github.com/grh/grh/runtime/internal/store"
)

var number = numerics.DecimalFromInt

// madeUpPart is like madeUpResult, with one zero of the first character for each unit of height.
func madeUpPart(from, height int64, gaps ...numerics.Gap) messages.Record {
	progress := numerics.Progress{Height: number(height), Counts: []int64{height - from, 1, 2}, Unresolved: gaps}
	return messages.NewVerifyRecord(5, 0, number(from), progress, messages.Provenance{Version: fmt.Sprint("v", from)})
}

func TestJoinKeepsGapsAndNeedsEveryLeg(t *testing.T) {
	state, err := store.Open(t.TempDir(), slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer state.Close()
	if err := state.Put(madeUpPart(0, 40), madeUpPart(40, 70, madeUpGap), madeUpPart(70, 90)); err != nil {
		t.Fatal(err)
	}
	legs := func(top int64) []coverage.Leg {
		return []coverage.Leg{{From: number(0), Height: number(40)}, {From: number(40), Height: number(70)}, {From: number(70), Height: number(top)}}
	}
	order := (&archive{state: state}).join(orderUpTo(5, 90), legs(90))
	if p := order.Request.Resume; !slices.Equal(p.Counts, []int64{90, 3, 6}) || !slices.Equal(p.Unresolved, []numerics.Gap{madeUpGap}) || order.Earlier.Version != "v0, v40, v70" {
		t.Errorf("%+v by %+v", p, order.Earlier)
	}
	if order := (&archive{state: state}).join(orderUpTo(5, 100), legs(100)); order.Request.Resume != nil || order.Known.Err == nil {
		t.Errorf("a leg that stops short is joined: %+v", order)
	}
}

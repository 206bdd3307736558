package run

import (
	"errors"
	"fmt"
	"log/slog"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
)

// Totals adds up the results of a run, for its conclusion and exit code.
type Totals struct {
	Log   *slog.Logger
	Shape Shape // of the targets; with it, a character that is also named with its modulus counts once

	Characters, Zeros int64 // of the proved targets

	proved, unresolved, failed int // targets
	firstFailure               error
	anyCharacter               bool

	whole modulusSet       // the moduli that are proved
	early map[uint64]share // what labels have added ahead of their whole modulus
}

// Add returns the summary of a result, unless it failed, and lists its unresolved cases.
func (t *Totals) Add(result messages.Result) (messages.Summary, bool) {
	if result.Err != nil {
		if t.failed++; t.firstFailure == nil {
			t.firstFailure = result.Err
		}
		return messages.Summary{}, false
	}
	summary := result.Statement.Summary
	t.anyCharacter = t.anyCharacter || summary.Characters+result.Order.Cost.Characters > 0
	for _, gap := range summary.Unresolved {
		log := t.Log.With("label", Label(summary.Modulus, gap.Label))
		if gap.From.Sign() == 0 {
			log = log.With("includes", "the real axis")
		}
		log.Warn("unresolved", "from", gap.From.String(), "to", gap.To.String())
	}
	if len(summary.Unresolved) > 0 {
		t.unresolved++
	} else {
		t.proved++
		t.count(summary)
	}
	return summary, true
}

type share struct{ characters, zeros int64 }

func (t *Totals) count(s messages.Summary) {
	q, added := s.Modulus, share{int64(s.Characters), s.Zeros}
	switch early := t.early[q]; {
	case !t.Shape.whole.has(q):
	case s.Label == 0:
		t.whole.add(q)
		added = share{added.characters - early.characters, added.zeros - early.zeros}
	case t.whole.has(q):
		return
	default:
		if t.early == nil {
			t.early = map[uint64]share{}
		}
		t.early[q] = share{early.characters + 1, early.zeros + added.zeros}
	}
	t.Characters, t.Zeros = t.Characters+added.characters, t.Zeros+added.zeros
}

// A modulusSet has a bit for each modulus.
type modulusSet []uint8

func (m modulusSet) has(q uint64) bool { return q/8 < uint64(len(m)) && m[q/8]&(1<<(q%8)) != 0 }

func (m *modulusSet) add(q uint64) {
	*m = append(*m, make([]uint8, max(int(q/8)+1-len(*m), 0))...)
	(*m)[q/8] |= 1 << (q % 8)
}

func (t *Totals) targets() int { return t.proved + t.unresolved + t.failed }

// Finish closes the output of a run that returned err, and gives the error of the command.
func (t *Totals) Finish(p *output.Printer, err error, conclusion string) error {
	if err == nil && conclusion == "" && t.proved > 0 && t.AllProved() && !t.anyCharacter {
		t.Log.Warn("there are no rows: a modulus stands for its primitive characters, and one that is 2 mod 4 has none")
	}
	switch err = p.Close(err, conclusion); {
	case err != nil && !errors.Is(err, output.ErrTooWide):
		return err
	case t.failed > 0:
		return exit.Failure("%d of %s failed, the first being %w", t.failed, output.Counted(t.targets(), "target"), t.firstFailure)
	case t.unresolved > 0:
		return exit.Unresolved("%d of %s had unresolved cases, listed above; nothing is claimed there", t.unresolved, output.Counted(t.targets(), "target"))
	}
	return err
}

// Scope names the targets that are proved.
func (t *Totals) Scope(targets config.Targets, part config.Shard, status string) string {
	const longest = 60
	switch text := targets.String(); {
	case t.proved < t.targets():
		return fmt.Sprintf("only the %d of %s marked %s", t.proved, output.Counted(t.targets(), "target"), status)
	case len(text) > longest:
		return "the " + output.Counted(t.proved, "target") + " above"
	case part.Count > 1:
		return fmt.Sprintf("shard %d/%d of %s", part.Index, part.Count, text)
	default:
		return text
	}
}

// AllProved reports whether no target failed or was left unresolved.
func (t *Totals) AllProved() bool { return t.proved == t.targets() }

// NothingToProve concludes a run whose targets hold no character.
func (t *Totals) NothingToProve() string {
	if t.targets() == 0 {
		return "This shard got none of the targets, so there is nothing to prove."
	}
	return "These moduli have no primitive character, so there is nothing to prove."
}

// Label writes a Conrey label, or the modulus alone if label is 0.
func Label(modulus, label uint64) string {
	return config.Target{Modulus: modulus, Label: label}.String()
}

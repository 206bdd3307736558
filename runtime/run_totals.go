package runtime

import (
	"fmt"
	"log/slog"

	"github.com/dustin/go-humanize"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
)

// totals adds up the results of a run, for its conclusion and exit code.
type totals struct {
	log *slog.Logger

	proved, unresolved, failed int   // targets
	characters, zeros          int64 // of the proved targets
	firstFailure               error
}

// add returns the summary of a result, unless it failed, and lists its unresolved cases.
func (t *totals) add(result messages.Result) (messages.Summary, bool) {
	if result.Err != nil {
		if t.failed++; t.firstFailure == nil {
			t.firstFailure = result.Err
		}
		return messages.Summary{}, false
	}
	summary := result.Statement.Summary
	for _, gap := range summary.Unresolved {
		log := t.log.With("label", labelOf(summary.Modulus, gap.Label))
		if gap.From.Sign() == 0 {
			log = log.With("includes", "the real axis")
		}
		log.Warn("unresolved", "from", gap.From.String(), "to", gap.To.String())
	}
	if len(summary.Unresolved) > 0 {
		t.unresolved++
	} else {
		t.proved++
		t.characters += int64(summary.Characters)
		t.zeros += summary.Zeros
	}
	return summary, true
}

func (t *totals) targets() int { return t.proved + t.unresolved + t.failed }

// finish closes the output of a run that returned err, and gives the error of the command.
func (t *totals) finish(p *printer, err error, conclusion string) error {
	switch err = p.close(err, conclusion); {
	case err != nil:
		return err
	case t.failed > 0:
		return exitError{exitFailure, fmt.Errorf("%d of %s failed, the first being %w", t.failed, counted(t.targets(), "target"), t.firstFailure)}
	case t.unresolved > 0:
		return unresolved("%d of %s had unresolved cases, listed above; nothing is claimed there", t.unresolved, counted(t.targets(), "target"))
	}
	return nil
}

// scope names the targets that are proved.
func (t *totals) scope(targets config.Targets, part config.Shard, status string) string {
	const longest = 60
	switch text := targets.String(); {
	case t.proved < t.targets():
		return fmt.Sprintf("only the %d of %s marked %s", t.proved, counted(t.targets(), "target"), status)
	case len(text) > longest:
		return "the " + counted(t.proved, "target") + " above"
	case part.Count > 1:
		return fmt.Sprintf("shard %d/%d of %s", part.Index, part.Count, text)
	default:
		return text
	}
}

func (t *totals) nothingToProve() string {
	if t.targets() == 0 {
		return "This shard got none of the targets, so there is nothing to prove."
	}
	return "These moduli have no primitive character, so there is nothing to prove."
}

// counted writes "1 zero" or "1,024 zeros".
func counted[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

func labelOf(modulus, label uint64) string {
	return config.Target{Modulus: modulus, Label: label}.String()
}

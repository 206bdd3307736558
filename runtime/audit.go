package runtime

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/runtime/internal/audit"
	"github.com/grh/grh/runtime/internal/exchange"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/run"
	"github.com/grh/grh/runtime/internal/store"
)

func (a *app) auditCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "audit",
		Short: "Recompute a random sample of the stored results",
		Long: `Recompute a random sample of the stored results from scratch, and exit 1 if any
differs. A verification is recomputed by another algorithm where one applies at
a bearable cost, and the digests are compared. So are sums, whose enclosures must
overlap too. For a central result the least values are compared. Each row
names both algorithms.

The state is only read, so a run may hold it meanwhile.`,
		Example: `  grh verify 3..30 --height 100
  grh audit
  grh audit --sample 3 --seed 1 --format json`,
		Args: cobra.NoArgs,
		RunE: a.audit,
	}
	config.AddFlags(cmd.Flags(), "sample", "seed", "listen")
	return cmd
}

func (a *app) audit(cmd *cobra.Command, _ []string) error {
	settings, err := a.stateSettings(cmd)
	if err != nil {
		return err
	}
	if !settings.Given("seed") {
		settings.Seed = uint64(rand.Uint32()) // short enough to type again
	}
	return readState(settings, func(snapshot *store.Snapshot) error {
		sample, population, err := audit.Draw(snapshot.Summaries(), settings.Sample, settings.Seed)
		if err != nil {
			return err
		} else if len(sample) == 0 {
			return exit.BadInput("the state %s holds no result to audit; run 'grh verify' first", settings.State)
		}
		a.logger(settings).Info("auditing", "sample", len(sample), "records", population, "seed", settings.Seed)
		return a.auditSample(cmd.Context(), settings, snapshot, sample)
	})
}

func (a *app) auditSample(ctx context.Context, settings config.Settings, snapshot *store.Snapshot, sample []messages.Summary) error {
	log, fit := a.logger(settings), a.runner(settings).Fit
	orders := make([]messages.Order, len(sample))
	for i, stored := range sample {
		orders[i] = audit.Order(stored, len(sample), fit)
	}
	p := a.printer(ctx, settings, auditColumns...)
	verdicts := make(map[audit.Verdict]int)
	rest, repeated := sample, 0
	w := run.Work{Orders: slices.Values(orders)}
	err := a.runner(settings).Compute(ctx, w, func(result messages.Result) error {
		stored, err := withCounts(snapshot, rest[0])
		if err = errors.Join(err, result.Err); err != nil {
			return err
		}
		rest = rest[1:]
		if result.Statement.Provenance.Algorithm == stored.Provenance.Algorithm {
			repeated++
		}
		verdict, cause := audit.Judge(stored, result.Statement)
		if verdicts[verdict]++; cause != nil {
			log.Error("audit: "+string(verdict), "record", stored.String(), "cause", cause)
		}
		return p.Print(func(w *output.Writer) error {
			return writeAuditRow(w, stored.Summary, result.Statement.Summary, verdict)
		})
	})
	conclusion := fmt.Sprintf("Agreement in %d of %s recomputed (--seed %d).", verdicts[audit.Agrees], output.Counted(len(sample), "record"), settings.Seed)
	if repeated > 0 {
		conclusion += fmt.Sprintf(" For %s no other algorithm applies at a bearable cost, so the same one was run again.", output.Counted(repeated, "record"))
	}
	switch err = p.Close(err, conclusion); {
	case err != nil:
		return err
	case verdicts[audit.Differs] > 0:
		return fmt.Errorf("the audit disagrees with %d of %s (--seed %d). Rely on nothing in this state until the cause is known: "+
			"repeat the audit on another machine, and compute the targets named into a new state", verdicts[audit.Differs], output.Counted(len(sample), "record"), settings.Seed)
	case verdicts[audit.Unconfirmed] > 0:
		return exit.Unresolved("the audit could neither confirm nor refute %s", output.Counted(verdicts[audit.Unconfirmed], "record"))
	}
	return nil
}

// withCounts loads the whole of a record, which a large sample has no room for.
func withCounts(snapshot *store.Snapshot, summary messages.Summary) (messages.Record, error) {
	for record, err := range snapshot.RecordsOf(summary.Kind, summary.Modulus) {
		if err != nil || record.RecordKey == summary.RecordKey && record.Height == summary.Height {
			return record, err
		}
	}
	return messages.Record{}, fmt.Errorf("the counts of %v cannot be read", summary)
}

var auditColumns = []output.Column{
	{Name: "kind", Width: len(messages.KindCentral)},
	{Name: "modulus", Kind: output.Integer},
	{Name: "label"},
	{Name: "from", Kind: output.Decimal},
	{Name: "height", Kind: output.Decimal},
	{Name: "status"},
	{Name: "stored_algorithm"},
	{Name: "algorithm"},
	{Name: "stored_digest"},
	{Name: "digest"},
}

func writeAuditRow(w *output.Writer, stored, fresh messages.Summary, verdict audit.Verdict) error {
	from, height := "", ""
	if stored.Kind != messages.KindCentral {
		from, height = stored.From.String(), stored.Height.String()
	}
	return w.Text(string(stored.Kind)).Uint(stored.Modulus).Text(exchange.Label(stored.Modulus, stored.Label)).Text(from).Text(height).
		Text(string(verdict)).Text(stored.Provenance.Algorithm).Text(fresh.Provenance.Algorithm).Text(stored.Digest).Text(fresh.Digest).End()
}

package runtime

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/spool"
)

func (a *app) zerosCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "zeros TARGET... --height T",
		Short: "List the zeros in a range, each in a proved interval",
		Long: `Enclose the ordinate of every zero with from < Im s ≤ height, by label and then
by index; index 1 is the lowest positive ordinate. Turing's method proves that
none is missing.

` + targetHelp + `

One character is printed as it is proved. The zeros of a whole modulus wait in a
temporary file, in TMPDIR, until the modulus is done.`,
		Example: `  grh zeros 5.2 --height 30
  grh zeros 1 --from 7005 --height 7006 --digits 30
  grh zeros 101 --height 50 --format csv`,
		RunE: a.zeros,
	}
	config.AddFlags(cmd.Flags(), "height", "from", "digits", "algorithm", "listen")
	return cmd
}

func (a *app) zeros(cmd *cobra.Command, args []string) error {
	settings, targets, err := a.input(cmd, args, numerics.MaxModulus)
	if err != nil {
		return err
	}
	if !settings.Given("height") {
		return badInput("zeros needs --height, such as --height 100")
	}
	shape := shapeOf(targets)
	boundWidth := shape.heightWidth(settings.Height) + settings.Digits + 3
	p := a.printer(cmd.Context(), settings,
		output.Column{Name: "label", Width: shape.labelWidth()},
		output.Column{Name: "index", Kind: output.Integer, Width: shape.heightWidth(settings.Height) + 1},
		output.Column{Name: "lower", Kind: output.Decimal, Width: boundWidth},
		output.Column{Name: "upper", Kind: output.Decimal, Width: boundWidth})
	sum, listings := totals{log: a.logger(settings)}, &listings{ctx: cmd.Context(), printer: p}
	defer listings.close()
	w := work{Orders: ordersOf(targets, settings.Shard, taskOrder(settings, numerics.TaskZeros)), Begin: listings.begin}
	err = a.compute(cmd.Context(), settings, w, func(result messages.Result) error {
		_, ok := sum.add(result)
		return listings.end(ok)
	})
	return sum.finish(p, err, "")
}

// listings puts in order the zeros of targets that are computed side by side.
type listings struct {
	ctx     context.Context
	printer *printer

	mu      sync.Mutex
	waiting []*listing // in the order of the targets
}

// A listing is the zeros of one target. Its zero-counter uses it until the
// target is done, and only then does end.
type listing struct {
	modulus uint64
	spool   spool.Spool
	first   atomic.Bool // everything before it is printed
}

func (l *listings) begin(order *messages.Order) {
	this, single := &listing{modulus: order.Request.Modulus}, order.Cost.Characters == 1
	order.Lists = func(lists []numerics.ZeroList) error {
		if !single || !this.first.Load() {
			return this.spool.Add(lists)
		}
		err := l.drain(this)
		for _, list := range lists {
			if err == nil {
				err = l.print(this.modulus, list)
			}
		}
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	this.first.Store(len(l.waiting) == 0)
	l.waiting = append(l.waiting, this)
}

// end prints the rest of the first listing, unless its target failed.
func (l *listings) end(ok bool) error {
	l.mu.Lock()
	this := l.waiting[0]
	l.mu.Unlock()
	if !ok {
		this.spool.Close()
	} else if err := l.drain(this); err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.waiting = l.waiting[1:]; len(l.waiting) > 0 {
		l.waiting[0].first.Store(true)
	}
	return nil
}

func (l *listings) drain(this *listing) error {
	return this.spool.Drain(func(list numerics.ZeroList) error { return l.print(this.modulus, list) })
}

func (l *listings) print(modulus uint64, list numerics.ZeroList) error {
	if l.ctx.Err() != nil {
		return context.Cause(l.ctx)
	}
	label := labelOf(modulus, list.Label)
	return l.printer.print(func(w *output.Writer) error {
		for i, zero := range list.Zeros {
			if err := w.Text(label).Int(list.FirstIndex + int64(i)).Text(zero.Lower).Text(zero.Upper).End(); err != nil {
				return err
			}
		}
		return nil
	})
}

// close frees the spools of a run that ended early.
func (l *listings) close() {
	for _, left := range l.waiting {
		left.spool.Close()
	}
}

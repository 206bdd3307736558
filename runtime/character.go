package runtime

import (
	"strconv"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/grh/grh/config"
	"github.com/grh/grh/numerics"
	"github.com/grh/grh/runtime/internal/output"
)

// rootDigits is the default of --digits for a root number.
const rootDigits = 15

func (a *app) characterCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "character TARGET...",
		Short: "Say which character a label is",
		Long: `Give the parity, order and conjugate of each character, its discriminant if it
is real, and its root number W = τ(χ)/(i^a·√q). With --at N, give also χ(N) as
an exact fraction x of a turn: χ(N) = exp(2πix), and x is empty where χ(N) = 0.

With --imprimitive, also give the conductor and the primitive character that
induces each; the discriminant and the root number are then that character's.

Other systems number characters differently, so compare a few values.

` + targetHelp,
		Example: `  grh character 5 --at 2
  grh character d=-163 --at 1..10 --format json`,
		RunE: a.character,
	}
	config.AddFlags(cmd.Flags(), "at", "imprimitive", "digits", "shard", "listen")
	cmd.Flags().Lookup("digits").DefValue = strconv.Itoa(rootDigits)
	return cmd
}

func (a *app) character(cmd *cobra.Command, args []string) error {
	settings, targets, err := a.input(cmd, args, numerics.MaxModulus)
	if err != nil {
		return err
	}
	if !settings.Given("digits") {
		settings.Digits = rootDigits
	}
	request := numerics.ValueRequest{Root: true, Digits: settings.Digits, Imprimitive: settings.Imprimitive}
	columns := append([]output.Column{
		{Name: "label"}, {Name: "parity"}, {Name: "order", Kind: output.Integer},
		{Name: "conjugate"}, {Name: "discriminant", Kind: output.Integer},
	}, boundColumns("root_re", "root_im")...)
	if len(settings.At) > 0 {
		columns = append(columns, output.Column{Name: "at", Kind: output.Integer}, output.Column{Name: "turn"})
	}
	if settings.Imprimitive {
		columns = append(columns, output.Column{Name: "conductor", Kind: output.Integer}, output.Column{Name: "primitive"})
	}
	rows := &characterRows{at: settings.At, imprimitive: settings.Imprimitive}
	return a.printValues(cmd, settings, targets, request, columns, rows.write)
}

// characterRows writes those of one modulus after another. Its write is safe for concurrent use.
type characterRows struct {
	at          []int64
	imprimitive bool
	latest      atomic.Pointer[numerics.CharacterGroup]
}

func (c *characterRows) write(w *output.Writer, modulus uint64, row numerics.ValueRow) error {
	group := c.latest.Load()
	if group == nil || group.Modulus() != modulus {
		group = numerics.NewCharacterGroup(modulus)
		c.latest.Store(group)
	}
	facts, err := group.Facts(row.Label)
	var buffer [24]byte // spares each of millions of rows its allocations
	join := func(a uint64, sign byte, b uint64) {
		w.Text(string(strconv.AppendUint(append(strconv.AppendUint(buffer[:0], a, 10), sign), b, 10)))
	}
	for i := 0; i < max(len(c.at), 1) && err == nil; i++ {
		join(modulus, '.', row.Label)
		w.Text([...]string{"even", "odd"}[facts.Parity]).Uint(facts.Order)
		if join(modulus, '.', facts.Conjugate); facts.Discriminant != 0 {
			w.Int(facts.Discriminant)
		} else {
			w.Text("")
		}
		if writeBounds(w, row.Re, row.Im); len(c.at) > 0 {
			above, below, _ := group.Turn(row.Label, c.at[i]) // Facts has accepted the label
			if w.Int(c.at[i]); below > 1 {
				join(above, '/', below)
			} else {
				w.Text([...]string{"", "0"}[below])
			}
		}
		if c.imprimitive {
			w.Uint(facts.Conductor)
			join(facts.Conductor, '.', facts.Primitive)
		}
		err = w.End()
	}
	return err
}

package runtime

import (
	"bufio"
	"context"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/runtime/internal/exchange"
	"github.com/grh/grh/runtime/internal/exit"
	"github.com/grh/grh/runtime/internal/output"
	"github.com/grh/grh/runtime/internal/store"
)

func (a *app) exportCommand() *cobra.Command {
	var checkpoints bool
	cmd := &cobra.Command{
		Use:   "export",
		Short: "Write the stored results as JSON Lines",
		Long: `Write each stored result of verify, central and sums as one line of JSON, with its
provenance, the count of each character and a checksum, for 'grh merge'. It
works while a run holds the state, and after a crash.

--format csv or table writes the same rows for reading; they cannot be merged.`,
		Example: `  grh verify 3..30 --height 100
  grh export > results.jsonl
  grh export --format csv`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.export(cmd, checkpoints) },
	}
	cmd.Flags().BoolVar(&checkpoints, "checkpoints", false, "include unfinished work, so that it can be resumed elsewhere")
	return cmd
}

func (a *app) export(cmd *cobra.Command, checkpoints bool) error {
	settings, err := a.stateSettings(cmd)
	if err != nil {
		return err
	}
	out := output.Interruptible(cmd.Context(), a.stdout)
	lines := bufio.NewWriterSize(out, 64<<10)
	flush, write := lines.Flush, func(record messages.Record) error {
		line, err := exchange.Encode(record)
		if err == nil {
			_, err = lines.Write(line)
		}
		return err
	}
	if format := output.Format(settings.Format); settings.Given("format") && format != output.JSON {
		settings.Digits = output.NoDigits
		rows := output.New(out, format, printed(settings, exportColumns)...)
		flush, write = rows.Flush, func(record messages.Record) error { return writeExportRow(rows, record.Summary) }
	} else if settings.Midpoints && cmd.Flags().Changed("midpoints") {
		return exit.BadInput("an export for 'grh merge' keeps its bounds; --midpoints needs --format csv or table")
	}
	return readState(settings, func(snapshot *store.Snapshot) error {
		for record, err := range snapshot.Records() {
			if err == nil && (checkpoints || !record.Checkpoint) {
				err = write(record)
			}
			if err == nil {
				err = context.Cause(cmd.Context())
			}
			if err != nil {
				return err
			}
		}
		return flush()
	})
}

var exportColumns = []output.Column{
	{Name: "kind"},
	{Name: "modulus", Kind: output.Integer},
	{Name: "label"},
	{Name: "from", Kind: output.Decimal},
	{Name: "height", Kind: output.Decimal},
	{Name: "characters", Kind: output.Integer},
	{Name: "zeros", Kind: output.Integer},
	{Name: "status"},
	{Name: "digest"},
	{Name: "smallest_label"},
	{Name: "smallest_lower", Kind: output.Decimal},
	{Name: "smallest_upper", Kind: output.Decimal},
	{Name: "version"},
	{Name: "algorithm"},
	{Name: "kernels"},
	{Name: "time"},
	{Name: "digits", Kind: output.Integer},
	{Name: "coth_height", Kind: output.Decimal},
	{Name: "gaps"},
}

func writeExportRow(w *output.Writer, s messages.Summary) error {
	w.Text(string(s.Kind)).Uint(s.Modulus).Text(exchange.Label(s.Modulus, s.Label))
	if s.Kind != messages.KindCentral {
		w.Text(s.From.String()).Text(s.Height.String()).Int(int64(s.Characters)).Int(s.Zeros)
	} else {
		w.Text("").Text("").Int(int64(s.Characters)).Text("")
	}
	w.Text(s.Status()).Text(s.Digest).Text(exchange.Label(s.Modulus, s.SmallestLabel)).Text(s.Smallest.Lower).Text(s.Smallest.Upper)
	by := s.Provenance
	w.Text(by.Version).Text(by.Algorithm).Text(by.Kernels).Text(by.Time.Format(time.RFC3339))
	digits, cothHeight, gaps := "", "", ""
	if s.Spacings {
		gaps = "true"
	}
	if s.Digits > 0 {
		digits = strconv.Itoa(s.Digits)
	}
	if s.CothHeight.Sign() > 0 {
		cothHeight = s.CothHeight.String()
	}
	return w.Text(digits).Text(cothHeight).Text(gaps).End()
}

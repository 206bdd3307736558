package output

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"syscall"
	"testing"
)

var columns = []Column{{Name: "label"}, {Name: "n", Kind: Integer}, {Name: "lower", Kind: Decimal}, {Name: "note"}}

func render(t *testing.T, format Format, note string) string {
	t.Helper()
	var out bytes.Buffer
	w := New(&out, format, columns...)
	err := errors.Join(
		w.Text("5.2").Int(-7).Text("-0.25").Text(note).End(),
		w.Text("101.100").Text("").Text("").Text("ok").End(),
		w.Flush())
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFormats(t *testing.T) {
	for format, want := range map[Format]string{
		Table: "label     n  lower  note\n5.2      -7  -0.25  a b\n101.100             ok\n",
		CSV:   "label,n,lower,note\n5.2,-7,-0.25,a b\n101.100,,,ok\n",
		JSON: `{"label":"5.2","n":-7,"lower":"-0.25","note":"a b"}` + "\n" +
			`{"label":"101.100","n":null,"lower":"","note":"ok"}` + "\n",
	} {
		if got := render(t, format, "a b"); got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for note, guard := range map[string]string{
		"=1+1": "'", "+cmd": "'", "-2+3": "'", "@SUM(A1)": "'", "\t=1": "'", "  =\"a\",b": "'", "-": "'",
		"-3.5": "", "a,\"b\"\nc": "", "\x1b[2Jζ\\": "", "x;=1": "",
	} {
		rows, err := csv.NewReader(strings.NewReader(render(t, CSV, note))).ReadAll()
		if err != nil || rows[1][3] != guard+note {
			t.Errorf("CSV of %q: %q, %v", note, rows, err)
		}
		var row struct{ Note string }
		if err := json.NewDecoder(strings.NewReader(render(t, JSON, note))).Decode(&row); err != nil || row.Note != note {
			t.Errorf("JSON of %q: %q, %v", note, row.Note, err)
		}
		if table := render(t, Table, note); strings.Count(table, "\n") != 3 || strings.ContainsAny(table, "\x1b\t") {
			t.Errorf("table of %q: %q", note, table)
		}
	}
}

// pipe takes one write, which must end with a row, and is then closed.
type pipe struct{ first []byte }

func (p *pipe) Write(data []byte) (int, error) {
	if p.first != nil {
		return 0, syscall.EPIPE
	}
	p.first = bytes.Clone(data)
	return len(data), nil
}

func TestRowsStreamUntilTheWriteFails(t *testing.T) {
	for _, format := range []Format{Table, JSON, CSV} {
		var dst pipe
		w := New(&dst, format, columns...)
		var err error
		for i := int64(0); err == nil && i < 1e5; i++ {
			err = w.Text("5.2").Int(i).Text("1.5").Text("ok").End()
		}
		if !errors.Is(err, syscall.EPIPE) || !errors.Is(w.Flush(), syscall.EPIPE) || !bytes.HasSuffix(dst.first, []byte("\n")) {
			t.Errorf("%s: error %v after %d bytes", format, err, len(dst.first))
		}
	}
}

func BenchmarkRow(b *testing.B) {
	for _, format := range []Format{Table, JSON, CSV} {
		b.Run(string(format), func(b *testing.B) {
			w := New(io.Discard, format, columns...)
			for b.Loop() {
				if err := w.Text("10007.5003").Int(187).Text("114.13472514").Text("114.13472515").End(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

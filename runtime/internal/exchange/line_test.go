package exchange

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

var (
	number     = numerics.DecimalFromInt
	provenance = messages.Provenance{Version: "v1.0.0", Algorithm: "theta", Kernels: "avx2", Time: time.Unix(1_800_000_000, 0).UTC()}
)

// stretch is a verification of modulus 5, whose labels are 2, 3 and 4.
func stretch(label uint64, from, height int64, counts ...int64) messages.Record {
	return messages.NewVerifyRecord(5, label, number(from), numerics.Progress{Height: number(height), Counts: counts}, provenance)
}

func withGap(r messages.Record) messages.Record {
	r.Unresolved = []numerics.Gap{{Label: 2, From: r.From, To: r.Height}}
	return r
}

func unfinished(r messages.Record) messages.Record {
	r.Checkpoint = true
	return r
}

// least is a central result of modulus 5.
func least(label, smallest uint64, lower, upper string) messages.Record {
	s := messages.Summary{
		RecordKey:  messages.RecordKey{Kind: messages.KindCentral, Modulus: 5, Label: label},
		Characters: 3, SmallestLabel: smallest, Smallest: numerics.Interval{Lower: lower, Upper: upper}, Provenance: provenance,
	}
	if label != 0 {
		s.Characters = 1
	}
	return messages.Record{Summary: s}
}

func samples() []messages.Record {
	return []messages.Record{
		stretch(0, 0, 10, 2, 3, 2), unfinished(withGap(stretch(2, 5, 10, 1))),
		least(0, 4, "0.23", "0.24"), withGap(least(2, 2, "0", "0.9")),
		messages.NewVerifyRecord(6, 0, number(0), numerics.Progress{Height: number(10)}, provenance),
		messages.NewVerifyRecord(101, 0, number(0), numerics.Progress{Height: number(1), Counts: make([]int64, 99)}, provenance),
	}
}

func mustEncode(t testing.TB, r messages.Record) string {
	t.Helper()
	text, err := Encode(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func sealed(t testing.TB, l line) string {
	t.Helper()
	l.Checksum = l.checksum()
	text, err := json.Marshal(l)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestLineRoundTrip(t *testing.T) {
	for _, want := range samples() {
		if got, err := Decode(mustEncode(t, want)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %#v, %v\nwant %#v", got, err, want)
		}
	}
}

func TestTimeMayBeRespelled(t *testing.T) {
	want := samples()[0]
	for spelling, same := range map[string]bool{
		"2027-01-15 08:00:00Z": true, "2027-01-15T08:00:00.000+00:00": true, "2027-01-15T13:30:00+0530": true, "2027-01-15T08:00:00+01:00": false,
	} {
		got, err := Decode(strings.Replace(mustEncode(t, want), "2027-01-15T08:00:00Z", spelling, 1))
		if (err == nil) != same || same && !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v", spelling, err)
		}
	}
}

// A flip may be harmless, as in the case of a field's name.
func TestNoFlipOrCutOfALineGivesAnotherRecord(t *testing.T) {
	for _, want := range samples() {
		text := []byte(strings.TrimSpace(mustEncode(t, want)))
		for bit := range 8 * len(text) {
			text[bit/8] ^= 1 << (bit % 8)
			if got, err := Decode(string(text)); err == nil && !reflect.DeepEqual(got, want) {
				t.Fatalf("accepted %s", text)
			}
			text[bit/8] ^= 1 << (bit % 8)
		}
		for size := range text {
			if _, err := Decode(string(text[:size])); err == nil {
				t.Fatalf("accepted %s", text[:size])
			}
		}
	}
}

func TestValidChecksumDoesNotExcuseNonsense(t *testing.T) {
	for _, c := range []struct {
		sample int
		alter  func(*line)
		want   string
	}{
		{0, func(l *line) { *l.Zeros++ }, "do not match"},
		{0, func(l *line) { l.Counts = "!" }, "base64"},
		{0, func(l *line) { l.Height = "1e99" }, "out of range"},
		{0, func(l *line) { l.Height = "1000000" }, "character 5.2 cannot have 2 zeros in (0, 1000000]"},
		{0, func(l *line) { l.Time = "noon" }, "not a time"},
		{0, func(l *line) { l.Format = 0 }, "do not agree"},
		{1, func(l *line) { l.Status = "verified" }, "do not agree"},
		{1, func(l *line) { l.Label = "7.2" }, "not a label of modulus 5"},
		{2, func(l *line) { l.SmallestLower = "0" }, "above zero"},
	} {
		l, _ := lineOf(samples()[c.sample])
		c.alter(&l)
		if _, err := Decode(sealed(t, l)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
	newer, _ := lineOf(samples()[0])
	newer.Format = messages.RecordFormat + 1
	if _, err := Decode(sealed(t, newer)); !errors.Is(err, messages.ErrNewerFormat) {
		t.Errorf("a newer line gave %v", err)
	}
}

// FuzzDecode also tries its input with the right checksum, to reach what lies behind that.
func FuzzDecode(f *testing.F) {
	for _, record := range samples() {
		f.Add(mustEncode(f, record))
	}
	f.Fuzz(func(t *testing.T, text string) {
		var l line
		_ = json.Unmarshal([]byte(text), &l) // whatever was read will do
		for _, text := range []string{text, sealed(t, l)} {
			record, err := Decode(text)
			if err != nil {
				if strings.ContainsFunc(err.Error(), unicode.IsControl) {
					t.Fatalf("the message %q could steer a terminal", err)
				}
				continue
			}
			if again, err := Decode(mustEncode(t, record)); err != nil || !reflect.DeepEqual(again, record) {
				t.Fatalf("%#v became %#v, %v", record, again, err)
			}
			if err := Compare(record, record); err != nil {
				t.Fatalf("%#v contradicts itself: %v", record, err)
			}
		}
	})
}

func TestATallLineHasFormat2(t *testing.T) {
	for height, want := range map[int64]int{1e11: 1, 1e11 + 1: 2} {
		l, err := lineOf(stretch(2, height-1, height, 4))
		if err == nil {
			_, err = Decode(sealed(t, l))
		}
		if l.Format != want || err != nil {
			t.Errorf("height %d has format %d: %v", height, l.Format, err)
		}
	}
}

// The parts of a record are bounded as docs/formats.md says, and the shortest values grow most in a line.
func TestMergeTakesTheLongestLine(t *testing.T) {
	const sumsText, part = 28 << 20, 15 << 20
	longest := part/3*4 + 1<<20 // the counts, and the fields of fixed length
	shortest, err := json.Marshal(gap{Label(numerics.MaxLabelModulus, 1), "0", "0"})
	longest += part / len("1 0 0 ") * (len(shortest) + 1)
	interval := 0
	for _, field := range numerics.SumFields(true, false) {
		text, _ := json.Marshal(bounds{field.Name(): {"0", "0"}})
		interval = max(interval, len(text)+1)
	}
	if longest += sumsText / len("0 0 ") * interval; err != nil || longest > longestSmallLine {
		t.Errorf("a line can have %d MiB: %v", longest>>20, err)
	}
}

// Package exchange moves records between states, as JSON Lines.
package exchange

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// sumsFormat is the first whose checksum covers the fields of sums.
const sumsFormat = 2

// A line is one record. docs/formats.md describes the fields.
type line struct {
	Kind          string   `json:"kind"`
	Modulus       uint64   `json:"modulus"`
	Label         string   `json:"label,omitempty"`
	From          string   `json:"from,omitempty"`
	Height        string   `json:"height,omitempty"`
	Characters    int      `json:"characters"`
	Zeros         *int64   `json:"zeros,omitempty"`
	Status        string   `json:"status"`
	Digest        string   `json:"digest,omitempty"`
	SmallestLabel string   `json:"smallest_label,omitempty"`
	SmallestLower string   `json:"smallest_lower,omitempty"`
	SmallestUpper string   `json:"smallest_upper,omitempty"`
	Unresolved    []gap    `json:"unresolved,omitempty"`
	Checkpoint    bool     `json:"checkpoint,omitempty"`
	Version       string   `json:"version"`
	Algorithm     string   `json:"algorithm"`
	Kernels       string   `json:"kernels"`
	Time          string   `json:"time"`
	Counts        string   `json:"counts,omitempty"`
	Digits        int      `json:"digits,omitempty"`
	CothHeight    string   `json:"coth_height,omitempty"`
	Gaps          bool     `json:"gaps,omitempty"`
	Sums          []bounds `json:"sums,omitempty"`
	Format        int      `json:"format"`
	Checksum      string   `json:"checksum"`
}

type gap struct {
	Label string `json:"label"`
	From  string `json:"from"`
	To    string `json:"to"`
}

// checksum covers the values and not their spelling, so a line survives a tool
// that reorders or respaces JSON.
func (l line) checksum() string {
	zeros := ""
	if l.Zeros != nil {
		zeros = strconv.FormatInt(*l.Zeros, 10)
	}
	values := []string{
		strconv.Itoa(l.Format), l.Kind, strconv.FormatUint(l.Modulus, 10), l.Label, l.From, l.Height,
		strconv.Itoa(l.Characters), zeros, l.Status, l.Digest, l.SmallestLabel, l.SmallestLower, l.SmallestUpper,
		strconv.FormatBool(l.Checkpoint), l.Version, l.Algorithm, l.Kernels, l.Time, l.Counts,
	}
	for _, g := range l.Unresolved {
		values = append(values, g.Label, g.From, g.To)
	}
	if l.Format >= sumsFormat {
		values = append(values, l.sumsValues()...)
	}
	sum := sha256.Sum256([]byte(strings.Join(values, "\n")))
	return hex.EncodeToString(sum[:8])
}

// Label returns the Conrey label modulus.n, or "" if n is 0.
func Label(modulus, n uint64) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf("%d.%d", modulus, n)
}

func lineOf(r messages.Record) (line, error) {
	l := line{
		Kind: string(r.Kind), Modulus: r.Modulus, Label: Label(r.Modulus, r.Label), Characters: r.Characters,
		Status: r.Status(), Checkpoint: r.Checkpoint, Format: r.Format(),
		Version: r.Provenance.Version, Algorithm: r.Provenance.Algorithm, Kernels: r.Provenance.Kernels,
		Time: r.Provenance.Time.UTC().Format(time.RFC3339),
	}
	if r.Kind == messages.KindSums {
		var err error
		if r.Counts, err = l.setSums(r); err != nil {
			return l, err
		}
	}
	if r.Kind != messages.KindCentral {
		l.From, l.Height, l.Zeros, l.Digest = r.From.String(), r.Height.String(), &r.Zeros, r.Digest
		l.Counts = base64.StdEncoding.EncodeToString(r.Counts)
	} else {
		l.SmallestLabel, l.SmallestLower, l.SmallestUpper = Label(r.Modulus, r.SmallestLabel), r.Smallest.Lower, r.Smallest.Upper
	}
	for _, g := range r.Unresolved {
		l.Unresolved = append(l.Unresolved, gap{Label(r.Modulus, g.Label), g.From.String(), g.To.String()})
	}
	l.Checksum = l.checksum()
	return l, nil
}

// Encode returns the line for a record, with its newline.
func Encode(r messages.Record) ([]byte, error) {
	l, err := lineOf(r)
	if err != nil {
		return nil, err
	}
	text, err := json.Marshal(l)
	return append(text, '\n'), err
}

// Decode reads one line and checks all that can be checked without computing.
// Its errors quote nothing that could steer a terminal.
func Decode(text string) (messages.Record, error) {
	var l line
	err := json.Unmarshal([]byte(text), &l)
	l.Time = canonicalTime(l.Time)
	switch {
	case l.Format > messages.RecordFormat:
		return messages.Record{}, fmt.Errorf("it has format %d, so it is damaged or was %w", l.Format, messages.ErrNewerFormat)
	case strings.HasPrefix(text, "["), text == "{":
		return messages.Record{}, errors.New("it starts a JSON array or an indented object, but an export has one record on each line, as 'jq -c' writes")
	case err != nil:
		return messages.Record{}, fmt.Errorf("it is not one whole JSON object of an export (%.100q)", err.Error())
	case l.Checksum == "":
		return messages.Record{}, errors.New("it has no checksum, so it does not come from 'grh export'")
	case l.Checksum != l.checksum():
		return messages.Record{}, errors.New("its checksum does not match, so it was damaged or edited")
	}
	record, err := l.record()
	if err == nil {
		err = record.Check()
	}
	if err != nil {
		return messages.Record{}, err
	}
	if again, err := lineOf(record); err != nil || again.Checksum != l.Checksum {
		return messages.Record{}, errors.New("its fields do not agree with each other")
	}
	return record, nil
}

// canonicalTime undoes what a tool does that reads the time and writes it back.
func canonicalTime(text string) string {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700"} {
		if t, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			return t.UTC().Format(time.RFC3339Nano)
		}
	}
	return text
}

func (l line) record() (messages.Record, error) {
	p := fieldParser{modulus: l.Modulus}
	r := messages.Record{Summary: messages.Summary{
		RecordKey: messages.RecordKey{Kind: messages.RecordKind(l.Kind), Modulus: l.Modulus, Label: p.label(l.Label), From: p.decimal(l.From)},
		Height:    p.decimal(l.Height), Checkpoint: l.Checkpoint, Characters: l.Characters, Digest: l.Digest,
		SmallestLabel: p.label(l.SmallestLabel), Smallest: numerics.Interval{Lower: l.SmallestLower, Upper: l.SmallestUpper},
		Provenance: messages.Provenance{Version: l.Version, Algorithm: l.Algorithm, Kernels: l.Kernels},
	}}
	if l.Zeros != nil {
		r.Zeros = *l.Zeros
	}
	for _, g := range l.Unresolved {
		r.Unresolved = append(r.Unresolved, numerics.Gap{Label: p.label(g.Label), From: p.decimal(g.From), To: p.decimal(g.To)})
	}
	var err error
	if r.Provenance.Time, err = time.Parse(time.RFC3339, l.Time); err != nil {
		return r, fmt.Errorf("%.40q is not a time", l.Time)
	}
	if l.Counts != "" {
		if r.Counts, err = base64.StdEncoding.DecodeString(l.Counts); err != nil {
			return r, errors.New("the counts are not in base64")
		}
	}
	if r.Digits, r.Spacings, r.CothHeight = l.Digits, l.Gaps, p.decimal(l.CothHeight); p.err == nil && r.Kind == messages.KindSums {
		return l.withSums(r)
	}
	return r, p.err
}

// A fieldParser reads optional fields and keeps the last error.
type fieldParser struct {
	modulus uint64
	err     error
}

func (p *fieldParser) label(text string) uint64 {
	_, after, _ := strings.Cut(text, ".")
	n, _ := strconv.ParseUint(after, 10, 64) // any failure shows in the comparison
	if Label(p.modulus, n) != text {
		p.err = fmt.Errorf("%.40q is not a label of modulus %d", text, p.modulus)
	}
	return n
}

func (p *fieldParser) decimal(text string) numerics.Decimal {
	if text == "" {
		return numerics.Decimal{}
	}
	d, err := numerics.ParseDecimal(text)
	if err != nil {
		p.err = fmt.Errorf("%.40q is not a decimal number", text)
	}
	return d
}

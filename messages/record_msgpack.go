package messages

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/grh/grh/numerics"
)

// wireSummary is format 1 of a summary: a msgpack array of these fields. It has
// only scalars, so no length in it can make the decoder allocate a long list.
type wireSummary struct {
	Kind           string
	Modulus, Label uint64
	From, Height   string
	Checkpoint     bool
	Characters     int64
	Unresolved     string // label, from and to of each gap, separated by spaces
	Zeros          int64
	Digest         string
	SmallestLabel  uint64
	Lower, Upper   string
	Version        string
	Algorithm      string
	Kernels        string
	Time           int64 // Unix seconds
}

// wireSums follows it in format 2, as a second array. In format 3, true follows that if there are spacings.
type wireSums struct {
	Digits     int64
	CothHeight string
}

func marshalSummary(s Summary) ([]byte, error) {
	var gaps []string
	for _, gap := range s.Unresolved {
		gaps = append(gaps, fmt.Sprintf("%d %v %v", gap.Label, gap.From, gap.To))
	}
	var out bytes.Buffer
	encoder := msgpack.GetEncoder()
	defer msgpack.PutEncoder(encoder)
	encoder.Reset(&out)
	encoder.UseArrayEncodedStructs(true)
	encoder.UseCompactInts(true)
	err := encoder.Encode(&wireSummary{
		Kind: string(s.Kind), Modulus: s.Modulus, Label: s.Label, From: s.From.String(), Height: s.Height.String(),
		Checkpoint: s.Checkpoint, Characters: int64(s.Characters), Unresolved: strings.Join(gaps, " "),
		Zeros: s.Zeros, Digest: s.Digest,
		SmallestLabel: s.SmallestLabel, Lower: s.Smallest.Lower, Upper: s.Smallest.Upper,
		Version: s.Provenance.Version, Algorithm: s.Provenance.Algorithm, Kernels: s.Provenance.Kernels,
		Time: s.Provenance.Time.Unix(),
	})
	if err == nil && s.Kind == KindSums {
		err = encoder.Encode(&wireSums{int64(s.Digits), s.CothHeight.String()})
	}
	if err == nil && s.Spacings {
		err = encoder.EncodeBool(true)
	}
	return out.Bytes(), err
}

func unmarshalSummary(data []byte, format byte) (Summary, error) {
	decoder := msgpack.GetDecoder()
	defer msgpack.PutDecoder(decoder)
	rest, spacings := bytes.NewReader(data), false
	decoder.Reset(rest)
	w, sums := wireSummary{}, wireSums{CothHeight: "0"}
	err := decoder.Decode(&w)
	if err == nil && RecordKind(w.Kind) == KindSums {
		if err = decoder.Decode(&sums); format < sumsFormat {
			err = errors.New("its format has no sums")
		} else if err == nil && format >= largeFormat && rest.Len() > 0 {
			spacings, err = decoder.DecodeBool()
		}
	}
	if err != nil {
		return Summary{}, err
	}
	coth, errCoth := parseHeight(sums.CothHeight)
	from, errFrom := parseHeight(w.From)
	height, errHeight := parseHeight(w.Height)
	gaps, errGaps := parseGaps(w.Unresolved)
	return Summary{
		RecordKey: RecordKey{Kind: RecordKind(w.Kind), Modulus: w.Modulus, Label: w.Label, From: from, Digits: int(sums.Digits), CothHeight: coth, Spacings: spacings},
		Height:    height, Checkpoint: w.Checkpoint, Characters: int(w.Characters), Unresolved: gaps,
		Zeros: w.Zeros, Digest: w.Digest,
		SmallestLabel: w.SmallestLabel, Smallest: numerics.Interval{Lower: w.Lower, Upper: w.Upper},
		Provenance: Provenance{Version: w.Version, Algorithm: w.Algorithm, Kernels: w.Kernels, Time: time.Unix(w.Time, 0).UTC()},
	}, errors.Join(errFrom, errHeight, errGaps, errCoth)
}

// parseHeight has a short cut for integers, which nearly all heights are.
func parseHeight(text string) (numerics.Decimal, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return numerics.DecimalFromInt(n), nil
	}
	return numerics.ParseDecimal(text)
}

func parseGaps(text string) ([]numerics.Gap, error) {
	var gaps []numerics.Gap
	words := strings.Fields(text)
	for ; len(words) >= 3; words = words[3:] {
		label, errLabel := strconv.ParseUint(words[0], 10, 64)
		from, errFrom := parseHeight(words[1])
		to, errTo := parseHeight(words[2])
		if err := errors.Join(errLabel, errFrom, errTo); err != nil {
			return nil, err
		}
		gaps = append(gaps, numerics.Gap{Label: label, From: from, To: to})
	}
	if len(words) > 0 {
		return nil, errors.New("an unresolved case is incomplete")
	}
	return gaps, nil
}

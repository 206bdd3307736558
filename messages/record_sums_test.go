package messages

import (
	"strings"
	"testing"

	"github.com/grh/grh/numerics"
)

// Format 2 holds 28 MiB of text.
func TestManySumsRaiseTheFormat(t *testing.T) {
	long := numerics.Interval{Lower: "0", Upper: strings.Repeat("1234567890", 1000)}
	for modulus, format := range map[uint64]int{5: 2, 1009: 3, 1511: 3} {
		characters := numerics.CountCharacters(modulus)
		p := numerics.Progress{Height: numerics.DecimalFromInt(1), Counts: make([]int64, characters), Sums: make([]numerics.Sums, characters)}
		for i := range p.Sums {
			p.Sums[i] = numerics.Sums{InvGamma: long, InvRho: long, InvRho2: long}
		}
		r := NewSumsRecord(RecordKey{Kind: KindSums, Modulus: modulus}, p, Provenance{})
		head, err := r.EncodeHead()
		if err == nil {
			r, err = DecodeRecord(head, r.Counts)
		}
		if err == nil {
			p, err = r.Progress()
		}
		if err != nil || r.Format() != format || int(head[3]) != format || p.Sums[characters-1].InvRho != long {
			t.Errorf("modulus %d: format %d, %v", modulus, r.Format(), err)
		}
	}
}

func TestCountsMayPassFourGibibytes(t *testing.T) {
	prefix := []byte(RecordMagic + "\x03\x10\x00\x00\x02\x05\x00\x00\x00" + "checksum")
	if head, counts, err := RecordSize(prefix); head != RecordPrefix+16 || counts != 2<<32+5 || err != nil {
		t.Error(head, counts, err)
	}
}

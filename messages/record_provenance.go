package messages

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

const maxProvenanceBytes = 200

// Provenance says how a result was computed. For one that was resumed, each
// text lists all that had a part in it.
type Provenance struct {
	Version   string    // of the program, such as "v1.0.0, v1.1.0"
	Algorithm string    // such as "hurwitz+window"
	Kernels   string    // such as "avx2+avx512"; see numerics.KernelSet
	Time      time.Time // of the last part, stored to the second
}

// After returns the provenance of work that went on from an earlier record.
func (p Provenance) After(earlier Provenance) Provenance {
	p.Version = joinLists(earlier.Version, p.Version, ", ")
	p.Algorithm = joinLists(earlier.Algorithm, p.Algorithm, "+")
	p.Kernels = joinLists(earlier.Kernels, p.Kernels, "+")
	return p
}

// joinLists names each item once. The oldest give way to "…" if there is no room.
func joinLists(earlier, later, separator string) string {
	if earlier == "" || later == "" {
		return earlier + later
	}
	recent := strings.Split(later, separator)
	old := slices.DeleteFunc(strings.Split(earlier, separator), func(item string) bool { return slices.Contains(recent, item) })
	for omitted := []string(nil); ; omitted, old = []string{"…"}, old[1:] {
		if text := strings.Join(slices.Concat(omitted, old, recent), separator); len(text) <= maxProvenanceBytes {
			return text
		} else if len(old) == 0 {
			return later
		}
	}
}

func (p Provenance) validate() error {
	for _, text := range [...]string{p.Version, p.Algorithm, p.Kernels} {
		if len(text) > maxProvenanceBytes || !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
			return fmt.Errorf("version, algorithm and kernels must be printable text of at most %d bytes", maxProvenanceBytes)
		}
	}
	if year := p.Time.UTC().Year(); year < 0 || year > 9999 {
		return errors.New("the time is out of range")
	}
	return nil
}

package coverage

import (
	"math/big"
	"slices"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// This file says which records determine the result of a request that names another key.

// soleLabel returns the label of the one primitive character of a modulus, or 0 if it has none or several.
func soleLabel(modulus uint64) uint64 {
	const greatest = 12 // beyond it, a modulus with a primitive character has one that is not real, or two that are
	if modulus > greatest || numerics.CountCharacters(modulus) != 1 {
		return 0
	}
	return uint64(numerics.Labels(modulus)[0])
}

// Sources returns the kinds and the labels under which a record may serve a key, its own first.
func Sources(key messages.RecordKey) (kinds []messages.RecordKind, labels []uint64) {
	kinds, labels = []messages.RecordKind{key.Kind}, []uint64{key.Label}
	if key.Kind == messages.KindVerify {
		kinds = append(kinds, messages.KindSums)
	}
	if key.Label != 0 {
		labels = append(labels, 0)
	} else if sole := soleLabel(key.Modulus); sole != 0 {
		labels = append(labels, sole)
	}
	return kinds, labels
}

// Serving returns those of some records of zeros that determine the records of a key,
// wherever they start. Each keeps its own key, and only the unresolved cases that concern the other.
func Serving(records []messages.Summary, key messages.RecordKey) (serving []messages.Summary) {
	kinds, labels := Sources(key)
	for _, s := range records {
		if s.Modulus != key.Modulus || !slices.Contains(kinds, s.Kind) || !slices.Contains(labels, s.Label) || !holdsSums(s.RecordKey, key) {
			continue
		}
		s.Unresolved = gapsOf(s.Unresolved, key.Label)
		serving = append(serving, s)
	}
	return serving
}

// holdsSums reports whether a stored key has every sum of a wanted one, as narrow as that asks.
// Without digits, the widths are relative, and so not to be compared with any.
func holdsSums(stored, wanted messages.RecordKey) bool {
	return wanted.Kind != messages.KindSums ||
		(stored.Digits == wanted.Digits || wanted.Digits > 0 && stored.Digits > wanted.Digits) &&
			(wanted.CothHeight.Sign() == 0 || stored.CothHeight == wanted.CothHeight) && (stored.Spacings || !wanted.Spacings)
}

// gapsOf returns those of a label, or all for 0.
func gapsOf(gaps []numerics.Gap, label uint64) (own []numerics.Gap) {
	for _, gap := range gaps {
		if label == 0 || gap.Label == label {
			own = append(own, gap)
		}
	}
	return own
}

// Narrow returns the progress for a key from that of a record that serves it. labels
// gives those of the modulus, and is called only to pick one character of many.
func Narrow(p numerics.Progress, key messages.RecordKey, labels func() []uint32) numerics.Progress {
	first, end := 0, len(p.Counts)
	if key.Label != 0 && end > 1 {
		first, _ = slices.BinarySearch(labels(), uint32(key.Label))
		end = first + 1
	}
	own := numerics.Progress{Height: p.Height, Counts: p.Counts[first:end], Unresolved: gapsOf(p.Unresolved, key.Label)}
	if key.Kind != messages.KindSums {
		return own
	}
	key.SetTerms(&own)
	if own.Sums = p.Sums[first:end]; own.CothHeight != p.CothHeight || own.SpacingModulus != p.SpacingModulus {
		own.Sums = make([]numerics.Sums, end-first)
		for _, field := range key.SumFields() {
			for i := range own.Sums {
				s, all := &own.Sums[i], &p.Sums[first+i]
				s.Label, s.Zeros, *field.In(s) = all.Label, all.Zeros, *field.In(all)
			}
		}
	}
	return own
}

// CentralFor returns the central result of a key, from the first stored one that determines it.
// A character shares |L(1/2)| with its conjugate, but a whole modulus keeps only its least.
func CentralFor(key messages.RecordKey, stored func(label uint64) (messages.Summary, bool)) (messages.Summary, bool) {
	_, labels := Sources(key)
	pair := []uint64{key.Label, conjugate(key.Modulus, key.Label)}
	for _, label := range slices.Compact(append(pair[:2:2], labels[1:]...)) {
		s, ok := stored(label)
		if !ok || len(s.Unresolved) > 0 || key.Label != 0 && !slices.Contains(pair, s.SmallestLabel) {
			continue
		}
		if s.RecordKey = key; key.Label != 0 {
			s.Characters, s.SmallestLabel = 1, key.Label
		}
		return s, true
	}
	return messages.Summary{}, false
}

// conjugate returns the label of the conjugate character, which is the inverse. It leaves 0 as it is.
func conjugate(modulus, label uint64) uint64 {
	if label <= 1 {
		return label
	}
	return new(big.Int).ModInverse(new(big.Int).SetUint64(label), new(big.Int).SetUint64(modulus)).Uint64()
}

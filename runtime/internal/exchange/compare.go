package exchange

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/grh/grh/messages"
	"github.com/grh/grh/numerics"
)

// ErrContradiction is wrapped when records cannot all be true.
var ErrContradiction = errors.New("contradiction")

// Compare returns why a stored record and a fresh one, of one kind and modulus,
// cannot both be true, or nil if they can.
func Compare(stored, fresh messages.Record) error {
	claims := []claim{newClaim(stored, inboxRecord{}), newClaim(fresh, inboxRecord{origin: recomputed})}
	slices.SortStableFunc(claims, byPreference)
	return checkClaims(claims)
}

// A claim is a record whose counts are unpacked when first needed.
type claim struct {
	messages.Record
	inboxRecord inboxRecord // zero for the state
	progress    func() (numerics.Progress, error)
}

func newClaim(r messages.Record, l inboxRecord) claim {
	return claim{r, l, sync.OnceValues(r.Progress)}
}

func (c claim) isNew() bool { return c.inboxRecord.origin != origin{} }

// checkClaims takes those of one modulus and of comparedKinds, in the order of byPreference.
func checkClaims(claims []claim) error {
	if claims[0].Kind != messages.KindCentral {
		if err := checkCounts(claims); err != nil {
			return err
		}
		return checkSums(claims)
	}
	for i, a := range claims {
		for _, b := range claims[i+1:] {
			if a.Label != 0 && b.Label != a.Label {
				break
			}
			if err := compareCentral(a, b); err != nil && (a.isNew() || b.isNew()) {
				return err
			}
		}
	}
	return nil
}

func compareCentral(a, b claim) error {
	if a.Characters == 0 || len(a.Unresolved)+len(b.Unresolved) > 0 {
		return nil
	}
	// The least value of a modulus is at most that of any one of its characters.
	exceeds := func(x, y claim) bool {
		lower, errLower := numerics.ParseDecimal(x.Smallest.Lower)
		upper, errUpper := numerics.ParseDecimal(y.Smallest.Upper)
		return errLower != nil || errUpper != nil || lower.Cmp(upper) > 0 && (x.Label == 0 || x.SmallestLabel == y.SmallestLabel)
	}
	if exceeds(a, b) || exceeds(b, a) || a.Label == b.Label && a.SmallestLabel != b.SmallestLabel {
		describe := func(s claim) string {
			return fmt.Sprintf("[%s, %s] at %s by %v", s.Smallest.Lower, s.Smallest.Upper, Label(s.Modulus, s.SmallestLabel), s.inboxRecord.origin)
		}
		return fmt.Errorf("|L(1/2)| is in %s, but in %s", describe(a), describe(b))
	}
	return nil
}

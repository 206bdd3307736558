package messages

import (
	"errors"
	"fmt"
	"strings"

	"github.com/grh/grh/numerics"
)

const digestDigits = 32

// Check tests everything about a record that can be tested without computing
// an L-function. It is for records that come from elsewhere.
func (r Record) Check() error {
	if err := r.validate(); err != nil {
		return err
	}
	labels := []uint64{r.Label, r.SmallestLabel}
	for _, gap := range r.Unresolved {
		labels = append(labels, gap.Label)
	}
	for _, label := range labels {
		if label == 0 {
			continue
		}
		if _, err := numerics.NewCharacter(r.Modulus, label); err != nil {
			return fmt.Errorf("%d.%d is not a primitive character", r.Modulus, label)
		}
	}
	if r.Kind == KindCentral {
		return r.checkCentral()
	}
	progress, err := r.Progress()
	if err != nil {
		return err
	}
	return progress.CheckCounts(r.Modulus, r.Label, r.From)
}

func (r Record) checkCentral() error {
	if len(r.Counts) > 0 {
		return errors.New("a central result has no counts")
	}
	if r.Characters == 0 && r.Smallest == (numerics.Interval{}) {
		return nil
	}
	lower, errLower := numerics.ParseDecimal(r.Smallest.Lower)
	upper, errUpper := numerics.ParseDecimal(r.Smallest.Upper)
	switch {
	case errLower != nil || errUpper != nil || lower.Cmp(upper) > 0 || r.SmallestLabel == 0:
		return errors.New("the least value needs a label and two decimal bounds in order")
	case lower.Sign() <= 0 && len(r.Unresolved) == 0:
		return errors.New("the least value is not shown to be above zero")
	}
	return nil
}

// validate makes the checks that are cheap enough for every read and write.
func (s Summary) validate() error {
	if !ownLimits.admit(s) { // a later version may have raised them
		return fmt.Errorf("a record of %s is out of range in its modulus, height or digits, so it was %w", s.Target(), ErrNewerFormat)
	}
	if err := s.validateTarget(); err != nil {
		return err
	}
	if s.Kind != KindSums && (s.Digits != 0 || s.Spacings || s.CothHeight.Sign() != 0) {
		return errors.New("only sums have digits, residues or gaps")
	}
	switch s.Kind {
	case KindVerify, KindSums:
		if coth := s.CothHeight; s.Digits < 0 || coth.Sign() != 0 && coth.Cmp(s.Height) < 0 {
			return errors.New("the digits, or the height of the sums of residues, are out of range")
		}
		if s.From.Sign() < 0 || s.Height.Cmp(s.From) <= 0 {
			return errors.New("the heights must rise from 0 or more")
		}
		if s.Zeros < 0 || len(s.Digest) != digestDigits || strings.Trim(s.Digest, "0123456789abcdef") != "" {
			return errors.New("the number of zeros or the digest is malformed")
		}
	case KindCentral:
		if s.From.Sign() != 0 || s.Height.Sign() != 0 || s.Checkpoint {
			return errors.New("a central result has no heights and is no checkpoint")
		}
	default:
		return fmt.Errorf("the kind %.40q is neither verify nor central nor sums", s.Kind)
	}
	for _, gap := range s.Unresolved {
		if gap.Label == 0 || gap.Label > s.Modulus || gap.From.Cmp(gap.To) > 0 {
			return errors.New("an unresolved case has an impossible label or interval")
		}
	}
	return s.Provenance.validate()
}

func (s Summary) validateTarget() error {
	characters := 1
	if s.Modulus < 1 || s.Label > s.Modulus {
		return fmt.Errorf("the target %s is out of range", s.Target())
	}
	if s.Label == 0 {
		characters = numerics.CountCharacters(s.Modulus)
	}
	if s.Characters != characters {
		return fmt.Errorf("%s has %d primitive characters, not %d", s.Target(), characters, s.Characters)
	}
	return nil
}

package numerics

import (
	"context"
	"errors"
)

// A CentralResult describes L(1/2, χ) over some primitive characters.
type CentralResult struct {
	Characters    int
	SmallestLabel uint64
	Smallest      Interval
	Unresolved    []uint64
}

// Central proves that L(1/2, χ) ≠ 0.
func Central(context.Context, uint64, uint64) (CentralResult, error) {
	return CentralResult{}, errors.New("placeholder")
}

// EstimateCentral estimates the work of Central.
func EstimateCentral(modulus, _ uint64) (Cost, error) {
	return Cost{Characters: CountCharacters(modulus), Blocks: 1}, nil
}

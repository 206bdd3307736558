package zerolist

import (
	"strings"

	"github.com/grh/grh/numerics"
)

func appendList(bounds []byte, list numerics.ZeroList) []byte {
	add := func(x numerics.Interval) {
		bounds = append(append(append(append(bounds, x.Lower...), ' '), x.Upper...), ' ')
	}
	if list.Derivatives == nil {
		for zero := range list.Zeros {
			add(zero)
		}
		return bounds
	}
	for zero := range list.Derivatives {
		add(zero.Interval)
		add(zero.Re)
		add(zero.Im)
	}
	return bounds
}

// readList undoes appendList.
func readList(label uint64, firstIndex int64, bounds string, derivatives bool) numerics.ZeroList {
	all := func(yield func(numerics.ZeroDerivative) bool) {
		rest := bounds
		next := func(x *numerics.Interval) {
			x.Lower, rest, _ = strings.Cut(rest, " ")
			x.Upper, rest, _ = strings.Cut(rest, " ")
		}
		var zero numerics.ZeroDerivative
		for zero.Index = firstIndex; rest != ""; zero.Index++ {
			if next(&zero.Interval); derivatives {
				next(&zero.Re)
				next(&zero.Im)
			}
			if !yield(zero) {
				return
			}
		}
	}
	list := numerics.ZeroList{Label: label, FirstIndex: firstIndex, Zeros: func(yield func(numerics.Interval) bool) {
		all(func(zero numerics.ZeroDerivative) bool { return yield(zero.Interval) })
	}}
	if derivatives {
		list.Derivatives = all
	}
	return list
}

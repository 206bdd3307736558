// Package chebyshev holds the coefficients of Chebyshev's polynomials.
package chebyshev

import "sync"

// Count is the number of polynomials. Their coefficients are integers below 2^40, and so exact.
const Count = 32

// Table returns t with T_n(x) = Σ t[n][j]·x^j. The caller must not change it.
var Table = sync.OnceValue(func() *[Count][Count]float64 {
	var t [Count][Count]float64
	t[0][0], t[1][1] = 1, 1
	for n := 2; n < Count; n++ {
		for j := range n {
			t[n][j+1] += 2 * t[n-1][j]
			t[n][j] -= t[n-2][j]
		}
	}
	return &t
})

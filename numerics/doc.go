// Package numerics proves statements about Dirichlet L-functions: that their
// zeros up to a height lie on the critical line, where those zeros are, and
// that L(1/2, χ) is not zero.
//
// [Verify], [Zeros], [Evaluate] and [Central] each do one such job on the
// calling goroutine. [Job] splits a verification into blocks for a program
// that wants to spread them over many cores.
//
// Every count and [Interval] is proved, on the assumptions that docs/proof.md
// lists. Characters are primitive and carry Conrey labels, as in the LMFDB.
package numerics

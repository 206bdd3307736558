package spectrum

import "math"

const (
	// matrixSize stands in for the limit; the laws differ from it by O(size^-2).
	matrixSize = 64
	// derivativeStep balances truncation against rounding in a second difference.
	derivativeStep = 1e-3
)

// GapDensity is the GUE law of the gap between neighbours, for s from 0 to 4.
func GapDensity(s float64) float64 {
	const h = derivativeStep
	return (emptyProbability(s-h) - 2*emptyProbability(s) + emptyProbability(s+h)) / (h * h)
}

// LowestDensity is the law of the first eigenvalue after a fixed point, which
// Katz and Sarnak predict for the lowest zero in a unitary family.
func LowestDensity(s float64) float64 {
	const h = derivativeStep
	return (emptyProbability(s-h) - emptyProbability(s+h)) / (2 * h)
}

// emptyProbability is the chance that an arc of s mean gaps holds no eigenvalue
// of a random unitary matrix. That is the Toeplitz determinant of the indicator
// function of the rest of the circle, here by Durbin's recursion.
func emptyProbability(s float64) float64 {
	var row, predictor [matrixSize]float64
	row[0] = 1 - s/matrixSize
	for k := 1; k < matrixSize; k++ {
		row[k] = -math.Sin(math.Pi*s*float64(k)/matrixSize) / (math.Pi * float64(k))
	}
	pivot, determinant := row[0], row[0]
	for k := 1; k < matrixSize; k++ {
		residual := row[k]
		for j := 1; j < k; j++ {
			residual -= predictor[j] * row[k-j]
		}
		reflection, old := residual/pivot, predictor
		for j := 1; j < k; j++ {
			predictor[j] -= reflection * old[k-j]
		}
		predictor[k] = reflection
		pivot *= 1 - reflection*reflection
		determinant *= pivot
	}
	return determinant
}

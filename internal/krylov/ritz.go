package krylov

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// A sum of unit vectors whose squared length is below dependent holds only the noise of single precision.
const dependent = 1e-6

// RayleighRitz solves an operator's eigenproblem within the span of a few vectors, from the
// matrices xᵢ·Axⱼ and xᵢ·xⱼ. It returns the ascending eigenvalues, and for each the factors of its
// unit eigenvector. There are fewer if the vectors are not independent, and none if the matrices are not finite.
func RayleighRitz(operator, overlaps *mat.SymDense) (values []float64, vectors [][]float64) {
	n := operator.SymmetricDim()
	if size := mat.Norm(operator, 1) + mat.Norm(overlaps, 1); math.IsNaN(size) || math.IsInf(size, 0) {
		return nil, nil
	}
	scale := make([]float64, n)
	for i := range scale {
		if norm2 := overlaps.At(i, i); norm2 > 0 {
			scale[i] = 1 / math.Sqrt(norm2)
		}
	}
	unit := mat.NewDiagDense(n, scale)
	weights, axes := eigen(unit, overlaps)
	dropped := 0
	for dropped < len(weights) && weights[dropped] < dependent {
		dropped++
	}
	if dropped == len(weights) {
		return nil, nil
	}
	basis := mat.DenseCopyOf(axes.Slice(0, n, dropped, n))
	basis.Apply(func(_, j int, factor float64) float64 { return factor / math.Sqrt(weights[dropped+j]) }, basis)
	values, columns := eigen(basis, operator)
	for j := range values {
		vectors = append(vectors, mat.Col(nil, j, columns))
	}
	return values, vectors
}

// eigen diagonalises basisᵀ·matrix·basis, and returns the eigenvectors times the basis.
func eigen(basis mat.Matrix, matrix *mat.SymDense) ([]float64, *mat.Dense) {
	var within, rotation, vectors mat.Dense
	within.Product(basis.T(), matrix, basis)
	var solution mat.EigenSym
	if !solution.Factorize(mat.NewSymDense(within.RawMatrix().Rows, within.RawMatrix().Data), true) {
		return nil, nil
	}
	solution.VectorsTo(&rotation)
	vectors.Mul(basis, &rotation)
	return solution.Values(nil), &vectors
}

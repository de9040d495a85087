package solver

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/sphaleron-lattice/sphaleron/internal/theory"
)

// One draw has the bits for 16 numbers.
func TestNoiseIsWhiteForAnyNumberOfFields(t *testing.T) {
	const sites, variance = 4000, 17.0 / 45
	for _, reals := range []int{13, 16, 17, 33} {
		samples, y := mat.NewDense(sites, reals, nil), make(theory.Variation, reals)
		for site := range sites {
			random := newSiteRandom(7, site)
			random.whiteNoise(y)
			for i, x := range y {
				samples.Set(site, i, float64(x))
			}
		}
		var covariance mat.SymDense
		stat.CovarianceMatrix(&covariance, samples, nil)
		for i := range reals {
			if mean := mat.Sum(samples.ColView(i)) / sites; math.Abs(mean) > 0.05 || math.Abs(covariance.At(i, i)-variance) > 0.03 {
				t.Errorf("number %d of %d has the mean %v and the variance %v", i, reals, mean, covariance.At(i, i))
			}
			for j := range i {
				if math.Abs(covariance.At(i, j)) > 0.03 {
					t.Errorf("numbers %d and %d of %d have the covariance %v", i, j, reals, covariance.At(i, j))
				}
			}
		}
	}
}

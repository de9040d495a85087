// Package paper computes Table 1 and both figures of García Pérez and van Baal,
// "The electroweak sphaleron on the lattice". The published numbers only choose
// the lattices and fill the columns for comparison.
package paper

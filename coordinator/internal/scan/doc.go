// Package scan solves many lattices in one folder, and takes their energies to the
// continuum and to infinite volume. It keeps the files and words the warnings,
// and leaves the choice of lattices, branches and limits to package extrapolate.
package scan

// Package scan solves many lattices in one folder, and takes their energies to the
// continuum and to infinite volume. docs/scans.md describes the choices that it makes.
package scan

// Package gauge reads and writes NERSC and ILDG files. Both wrap the same array of
// four-dimensional links, and neither has a Higgs field.
package gauge

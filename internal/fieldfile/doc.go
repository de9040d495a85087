// Package fieldfile reads and writes fields in every format that the command knows,
// holding only a few planes in memory. docs/files.md describes the formats.
package fieldfile

// Package inputfile opens the files that users name.
package inputfile

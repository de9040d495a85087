// Package infile opens the files that users name.
package infile

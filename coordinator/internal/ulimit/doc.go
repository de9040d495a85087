// Package ulimit lets the command live within ulimit -v and -d, or refuses limits that it cannot
// start under. Importing it is all that is needed.
//
// Both limits count memory that is merely reserved. Go's runtime reserves 1.2 GB of address
// space before main, and dies with a stack trace if it is refused any. The C library adds 72 MB
// for each thread. So a build with cgo acts before the runtime starts. One without can act only after.
package ulimit

// Package solve decides what the workers do next. A run is a queue of stages, each a
// series of short steps, and all that it must remember between steps is in State. So a
// run that is restored from a checkpoint takes exactly the steps that it would have taken.
//
// The package writes no files and prints nothing; package run does that.
package solve

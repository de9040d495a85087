// Package run carries a solve through in its folder: it writes the history, the checkpoints
// and the result, shows progress, stops when asked to, and recovers from a lost worker.
package run

// Package liveness holds what all transports share to notice a lost rank: the pace
// of heartbeats, and the errors that say whose fault a failure is.
package liveness

// Package cluster holds the end-to-end tests of transports, checkpoints, recovery and the
// Slurm scripts. They need Linux, and those that make hosts out of namespaces need root.
package cluster

//go:build !linux

package grpcmesh

func linger(<-chan struct{}) {}

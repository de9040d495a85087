//go:build !linux

package grpcmesh

func spinWait(<-chan struct{}) {}

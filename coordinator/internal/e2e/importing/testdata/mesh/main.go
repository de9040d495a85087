// This program finds a sphaleron with three workers on a gRPC mesh, and prints its energy.
//
// It is written against the release at commit 0cff0c4, and stands for the programs of
// that release's users. If it stops working, mend the module and leave this file as it is.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"net"
	"sync"
	"time"

	"github.com/sphaleron-lattice/sphaleron/halo/grpcmesh"
	"github.com/sphaleron-lattice/sphaleron/node"
	pb "github.com/sphaleron-lattice/sphaleron/proto"
)

const (
	ranks       = 3
	spacing     = 0.5
	newtonSteps = 12
)

// Needs is an alias of an internal type, whose fields the comparison of the APIs does not see.
var _ = node.Needs{Newton: true, Cooling: true, SmoothGauge: true, Backup: true, Modes: 1}

func main() {
	workers := connect()
	model := &pb.Model{N: []int32{12, 14, 16}, Mh: 1, Amw: spacing}
	open := &pb.Open{Model: model, Ranks: ranks, Threads: 1, Kernel: node.Describe().GetKernels()[0]}
	callAll(workers, &pb.Request{Step: &pb.Request_Open{Open: open}})

	f, h := []float64{0, 0.2, 0.55, 0.88, 1}, []float64{0, 0.4, 0.68, 0.9, 1}
	ansatz := &pb.Ansatz{F: f, H: h, Radius: 6, Center: []float64{5.5, 6.5, 7.5}}
	callAll(workers, &pb.Request{Step: &pb.Request_Start{Start: &pb.Start{Field: &pb.Start_Ansatz{Ansatz: ansatz}}}})
	for range newtonSteps {
		callAll(workers, &pb.Request{Step: &pb.Request_NewtonStep{NewtonStep: &pb.NewtonStep{Reduction: 0.01}}})
	}

	sum := 0.0
	for _, reply := range callAll(workers, &pb.Request{Step: &pb.Request_Measure{Measure: &pb.Empty{}}}) {
		for _, plane := range reply.GetSums() {
			sum += plane.GetEnergy()
		}
	}
	fmt.Println(sum / (4 * math.Pi * spacing))
}

// connect returns a worker for each rank of a mesh on the loopback interface.
func connect() []*node.Worker {
	var listeners []net.Listener
	for range ranks {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			log.Fatal(err)
		}
		listeners = append(listeners, listener)
	}
	dial := func(ctx context.Context, rank int) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, "tcp", listeners[rank].Addr().String())
	}
	var workers []*node.Worker
	for rank, listener := range listeners {
		mesh := grpcmesh.New(grpcmesh.Config{Rank: rank, Size: ranks, Listener: listener, Dial: dial, Timeout: time.Minute})
		workers = append(workers, node.NewWorker(mesh))
	}
	return workers
}

// callAll gives the request to all workers at once, as a collective step needs.
func callAll(workers []*node.Worker, request *pb.Request) []*pb.Reply {
	replies, failures := make([]*pb.Reply, ranks), make([]error, ranks)
	var running sync.WaitGroup
	for rank, worker := range workers {
		running.Go(func() { replies[rank], failures[rank] = worker.Handle(request) })
	}
	running.Wait()
	if err := errors.Join(failures...); err != nil {
		log.Fatal(err)
	}
	return replies
}

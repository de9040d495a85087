// Command exchange passes messages of awkward sizes round a ring of MPI ranks, all at
// once, and checks every byte. With the argument "mismatch", the two ends disagree on a length.
package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"github.com/sphaleron-lattice/sphaleron/halo"
	"github.com/sphaleron-lattice/sphaleron/halo/mpi"
)

func message(from, number, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(from), byte(number), byte(number >> 8)}).Read(data)
	return data
}

func ring(world *mpi.World) error {
	sizes := slices.Repeat([]int{8}, 300)
	for power := 10; power <= 22; power += 2 {
		sizes = append(sizes, 1<<power-1, 1<<power, 1, 1<<power+1)
	}
	next, previous := (world.Rank()+1)%world.Size(), (world.Rank()+world.Size()-1)%world.Size()
	transports := []halo.Transport{world, world.Control()}
	var pending []halo.Pending
	var received [][]byte
	for number, size := range sizes {
		pending = append(pending, transports[number%3%2].Send(next, message(world.Rank(), number, size)))
	}
	for number, size := range sizes {
		received = append(received, make([]byte, size))
		pending = append(pending, transports[number%3%2].Receive(previous, received[number]))
	}
	// The last to start is the first to be awaited, so one wait must move all the others.
	for _, p := range slices.Backward(pending) {
		if err := p.Wait(); err != nil {
			return err
		}
	}
	for number, size := range sizes {
		if !bytes.Equal(received[number], message(previous, number, size)) {
			return fmt.Errorf("message %d, of %d bytes, was garbled", number, size)
		}
	}
	return nil
}

// mismatch fails on rank 1, which tells rank 0 while that waits.
func mismatch(world *mpi.World) error {
	if world.Rank() == 1 {
		_ = world.Receive(0, make([]byte, 2<<20)).Wait()
		time.Sleep(time.Minute)
	}
	_ = world.Send(1, make([]byte, 1<<20)).Wait()
	return world.Receive(1, make([]byte, 1)).Wait()
}

func main() {
	world, err := mpi.Init(time.Minute)
	if err != nil {
		panic(err)
	}
	work := ring
	if slices.Contains(os.Args, "mismatch") {
		work = mismatch
	}
	err = work(world)
	if err == nil {
		err = world.Close()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		// An abort may drop the last output.
		time.Sleep(time.Second)
		world.Abort(1)
	}
}

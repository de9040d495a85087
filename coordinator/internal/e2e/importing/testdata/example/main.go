// This program solves for the sphaleron through the root package, and prints its energy and kind.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/sphaleron-lattice/sphaleron"
)

func main() {
	r, err := sphaleron.Solve(context.Background(), sphaleron.Options{N: [3]int{32, 32, 32}, MH: 1, ML: 8})
	defer r.Close()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Energy, r.Kind)
}

// Package alone has the transport of a worker that holds the whole lattice.
package alone

import "github.com/sphaleron-lattice/sphaleron/halo"

// Transport is a halo.Transport of one rank. A rank never sends to itself, so it carries no message.
type Transport struct{}

// Rank is 0.
func (Transport) Rank() int { return 0 }

// Size is 1.
func (Transport) Size() int { return 1 }

// Send must not be called.
func (Transport) Send(int, []byte) halo.Pending { panic("a lone worker has nobody to send to") }

// Receive must not be called.
func (Transport) Receive(int, []byte) halo.Pending { panic("a lone worker has nobody to receive from") }

// Package socketbroker connects a process and its children, any to any, without
// an address that anyone else could dial or a file that could be left behind.
//
// Each child inherits one control socket, which leads to the [Broker] in the parent. To connect
// to another child, it makes a socket pair and sends one end to the broker, which passes
// that end on over the other child's control socket. From then on the two talk directly.
//
// A control socket closes when the parent dies, however it dies, so it also tells a child
// when to exit.
package socketbroker

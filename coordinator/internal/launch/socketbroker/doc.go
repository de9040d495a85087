// Package socketbroker connects a process and its children, any to any, without
// an address that anyone else could dial or a file that could be left behind.
//
// Each child inherits one socket, its line to the parent. To call another, it
// makes a socket pair and sends one end up its line, and the parent passes that
// end down the other's line. From then on the two talk directly.
//
// A line closes when the parent dies, however it dies, so it also tells a child
// when to leave.
package socketbroker

//go:build !linux

package launch

import "syscall"

// dieWithParent asks for nothing on this system. A child exits when its socket to the parent closes.
func dieWithParent() *syscall.SysProcAttr { return nil }

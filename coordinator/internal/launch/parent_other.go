//go:build !linux

package launch

import "syscall"

// dieWithParent asks for nothing here: a child leaves when its line closes.
func dieWithParent() *syscall.SysProcAttr { return nil }

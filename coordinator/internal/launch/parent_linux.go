package launch

import "syscall"

// dieWithParent has the kernel end even a stopped child, which cannot see its line close.
func dieWithParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }

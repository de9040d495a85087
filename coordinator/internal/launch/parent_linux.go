package launch

import "syscall"

// dieWithParent has the kernel kill the child when the parent dies. A suspended child could not notice that by itself.
func dieWithParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }

package ulimit

// This brings in start_linux.c.

import "C"

//go:build unix && !aix && !solaris

package batch

import (
	"errors"
	"fmt"
	"os"
	"syscall"
)

// lock claims the file until it is closed or the process ends, so no stale lock is ever left.
func lock(file *os.File) error {
	switch err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); {
	case errors.Is(err, syscall.EWOULDBLOCK):
		return errLocked
	case err != nil: // cluster file systems are often mounted without locks
		return fmt.Errorf("%w (%w)", errNoLocks, err)
	}
	return nil
}

package batch

import (
	"errors"
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// lock claims the file until it is closed or the process ends. A lock on Windows also keeps
// readers out, so it covers one byte far past the end, and a report can be made during a run.
func lock(file *os.File) error {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	at := windows.Overlapped{OffsetHigh: math.MaxInt32}
	switch err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &at); {
	case errors.Is(err, windows.ERROR_LOCK_VIOLATION):
		return errLocked
	case err != nil:
		return fmt.Errorf("%w (%w)", errNoLocks, err)
	}
	return nil
}

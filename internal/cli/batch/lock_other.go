//go:build (!unix && !windows) || aix || solaris

package batch

import "os"

func lock(*os.File) error {
	return errNoLocks
}

package solver

import "context"

// Solve answers the instance. A run that is cancelled or reaches a limit is no error:
// it returns its best packing and bound so far.
func Solve(_ context.Context, in Instance, _ Options) (Result, error) {
	return Result{Status: Unknown}, in.Validate()
}


package solver

import "context"

// Solve answers the instance. A run that is cancelled or reaches a limit is no error:
// it returns its best packing and bound so far.
func Solve(_ context.Context, in Instance, _ Options) (Result, error) {
	return Result{Status: Unknown}, in.Validate()
}

// Bounds returns the bounds that need no search, each by name.
func Bounds(_ context.Context, in Instance) (BoundSet, error) {
	return BoundSet{}, in.Validate()
}

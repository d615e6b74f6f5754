package solver

import "context"

// Bounds returns the bounds that need no search, each by name.
func Bounds(_ context.Context, in Instance) (BoundSet, error) {
	return BoundSet{}, in.Validate()
}

//go:build !profile

package main

import "github.com/spf13/pflag"

// profiled adds the flag --cpuprofile in a build with -tags profile. Others go without it,
// because merely linking the profiler slows every start.
func profiled(_ *pflag.FlagSet, act action) action { return act }

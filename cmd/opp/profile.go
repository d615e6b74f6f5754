//go:build profile

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"runtime/pprof"

	"github.com/spf13/pflag"
)

// profiled adds the flag --cpuprofile to a command.
func profiled(flags *pflag.FlagSet, act action) action {
	path := flags.String("cpuprofile", "", "write a CPU profile to `FILE`")
	return func(ctx context.Context, e *env, args []string) error {
		if *path == "" {
			return act(ctx, e, args)
		}
		for _, input := range args {
			if err := checkFiles(e, new(inputFlags).sources(input), []outputFile{{flag: "--cpuprofile", path: *path}}); err != nil {
				return err
			}
		}
		var profile bytes.Buffer
		if err := pprof.StartCPUProfile(&profile); err != nil {
			return fmt.Errorf("--cpuprofile: %w", err)
		}
		err := act(ctx, e, args)
		pprof.StopCPUProfile()
		return errors.Join(err, replaceFile(*path, profile.Bytes()))
	}
}

package main

import (
	"context"
	"strings"
	"testing"
)

func TestBoundsStopOnceCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var stdout, stderr strings.Builder
	e := &env{stdin: strings.NewReader(twoBoxes + "\n" + fourAxes + "\n"), stdout: &stdout, stderr: &stderr}
	code := run(ctx, e, []string{"bounds", "-"})
	if code != exitFailure || stdout.Len() > 0 || stderr.String() != "opp: two: context canceled\n" {
		t.Errorf("exit code %d, output %q, errors %q", code, stdout.String(), stderr.String())
	}
}

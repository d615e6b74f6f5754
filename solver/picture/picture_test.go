package picture

import (
	"errors"
	"io"
	"testing"

	"github.com/opp/opp/solver"
)

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestBadInputIsAnError(t *testing.T) {
	size, origin := []int64{1, 1}, []int64{0, 0}
	in := solver.Instance{Container: []int64{2, 2}, Boxes: []solver.Box{{Size: size}}}
	for _, write := range []func(io.Writer, solver.Instance, solver.Result, Options) error{SVG, HTML} {
		for name, r := range map[string]solver.Result{
			"box":       {Placements: []solver.Placement{{Box: 1, Position: origin, Size: size}}},
			"container": {Placements: []solver.Placement{{Container: 1, Position: origin, Size: size}}},
			"axes":      {Placements: []solver.Placement{{Position: origin[:1], Size: size}}},
			"size":      {Placements: []solver.Placement{{Position: origin, Size: origin}}},
			"cut":       {Cuts: []solver.Cut{{Piece: solver.Piece{Position: origin, Size: size}, Axis: 2}}},
			"offcut":    {Offcuts: []solver.Piece{{}}},
			"unpacked":  {Unpacked: []solver.Copies{{Box: -1}}},
			"core":      {Reason: &solver.Reason{Core: &solver.Core{Boxes: []solver.Copies{{Box: 7}}}}},
		} {
			if write(io.Discard, in, r, Options{}) == nil {
				t.Errorf("a result with a bad %s was drawn", name)
			}
		}
		if write(io.Discard, solver.Instance{}, solver.Result{}, Options{}) == nil {
			t.Error("an instance without a container was drawn")
		}
		if err := write(fullDisk{}, in, solver.Result{}, Options{}); !errors.Is(err, errFull) {
			t.Errorf("a failed write gives %v", err)
		}
	}
}

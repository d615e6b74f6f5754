package bounds

import "github.com/opp/opp/dff"

// CliqueSize returns a number of the boxes that, in any packing, all overlap one another
// on an axis: their total size there under f, in sides and rounded up. The function is
// bound to the container's side on that axis.
//
// An interval graph whose largest clique has k vertices splits into k stable sets.
// Each is a row of boxes, and so measures at most one side.
func CliqueSize(in Instance, axis int, f dff.Func) int {
	var sum tally
	for _, b := range in.Boxes {
		least := f.Capacity()
		for _, turn := range b.Turns {
			least = min(least, f.Apply(turn[axis]))
		}
		sum.add(wide{lo: uint64(least)}, b.Count)
	}
	return int(ceilQuo(sum.big(), bigProduct(f.Capacity())))
}

package files

import (
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/opp/opp/internal/files/packingsolver"
	"github.com/opp/opp/solver"
)

func TestPackingSolver(t *testing.T) {
	const items, bins = "ID,HEIGHT,WIDTH,COPIES,ORIENTED\n0,2,3,4,1\n1,5,6,1,0\n", "ID,WIDTH,HEIGHT\n0,9,8\n"
	const bins3 = "ID,X,Y,Z\n0,9,8,7\n"
	for _, c := range []struct{ items, bins, extra, extraData, want string }{
		{items, bins, "x", "", `{"name":"a","problem":"bins","container":[9,8],"rotation":"any","boxes":[{"size":[3,2],"count":4,"rotation":"none"},{"size":[6,5]}]}`},
		{items, bins, "a_parameters.csv", "NAME,VALUE\nobjective,open-dimension-y\n", `"strip","container":[9],`},
		{"X,Y,Z,ROTATIONS\n1,2,3,3\n1,2,3,15\n", bins3, "x", "", `"rotation":"upright"},{"size":[1,2,3],"vertical":[true,false,true]}`},
		{"X,Y,Z,ROTATIONS\n1,2,3,5\n", bins3, "x", "", "error: a_items.csv: line 2, cell D2: ROTATIONS"},
		{"X,Y,Z,WEIGHT\n1,2,3,0\n1,2,3,5\n", "X,Y,Z,MAXIMUM_WEIGHT\n9,8,7,20.5\n", "x", "", `"max_weight":20.5,"boxes":[{"size":[1,2,3]},{"size":[1,2,3],"weight":5}]`},
		{"X,PROFIT,COPIES,COPIES_MIN\n3,1,-1,2\n", "X\n10\n", "x", "", `"count":3,"value":1,"least":2`},
		{"X,COPIES\n3,-1\n", "X\n10\n", "x", "", "error: a_items.csv: line 2: COPIES: -1"},
		{"X,NESTING_LENGTH\n3,-2\n4,-2\n", "X,COPIES\n10,-1\n", "x", "", `"container":[10],"kerf":2`},
		{"X,NESTING_LENGTH\n3,-2\n4,-1\n", "X\n10\n", "x", "", `error: a_items.csv: line 3, cell B3: the column "NESTING_LENGTH"`},
		{"X,STACK_ID\n3,0\n4,1\n4,1\n", "X\n10\n", "x", "", `error: a_items.csv: line 4, cell B4: the column "STACK_ID"`},
		{items, "WIDTH,HEIGHT,LEFT_TRIM,RIGHT_TRIM,TOP_TRIM,BOTTOM_TRIM,TOP_TRIM_TYPE\n9,8,1,1,1,1,S\n", "x", "", `"margin":1`},
		{items, "WIDTH,HEIGHT,LEFT_TRIM\n9,8,1\n", "x", "", `error: a_items.csv: a_bins.csv: line 2: the column "RIGHT_TRIM"`},
		{"X,Y,Z,STACKABILITY_ID\n1,2,3,0\n", bins3, "x", "", `error: a_items.csv: line 2, cell D2: the column "STACKABILITY_ID"`},
		{"ID,WIDTH,HEIGHT\n0,1,2\n1,3,4\nTotal,4,6\n", bins, "x", "", "error: a_items.csv: line 4, cell A4: the row seems to hold totals"},
		{items, "Stock\n" + bins, "x", "", "error: a_items.csv: a_bins.csv: line 1: the header"},
		{items, "WIDTH,HEIGHT,COST,COPIES\n9,8,7,-1\n5,5,-1,2\n", "x", "", `"containers":[{"size":[9,8],"cost":7},{"size":[5,5],"count":2,"cost":25}]`},
		{items, bins + "1,5,5\n", "a_parameters.csv", "NAME,VALUE\nobjective,bin-packing\n", "error: a_items.csv: a_bins.csv: line 3: several bin types"},
		{items, "WIDTH,HEIGHT,COPIES\n9,8,2\n", "x", "", `"containers":[{"size":[9,8],"count":2,"cost":1}]`},
		{items, bins, "a_defects.csv", "ID,BIN,X,Y\n0,0,1,1\n", "error: a_items.csv: a_defects.csv: line 2: defects"},
	} {
		expect(t, summary(folder(t, "a_items.csv", c.items, "a_bins.csv", c.bins, c.extra, c.extraData), "", Overrides{}), c.want)
	}
}

func TestPackingSolverIndicesAreNoNames(t *testing.T) {
	path := folder(t, "a_items.csv", "ID,X\n0.0,1\n1,1\n7,1\n", "a_bins.csv", "X\n5\n")
	for e := range Read(path, nil, Overrides{}) {
		if b := e.Instance.Boxes; e.Err != nil || b[0].ID != "" || b[1].ID != "" || b[2].ID != "7" {
			t.Errorf("got %+v, %v", b, e.Err)
		}
	}
}

func TestPackingSolverParameters(t *testing.T) {
	const items, bins = "WIDTH,HEIGHT,ORIENTED\n3,2,1\n", "WIDTH,HEIGHT\n9,8\n"
	const sameStages = "number_of_stages,2\ncut_type,NonExact\nfirst_stage_orientation,Any\n"
	for parameters, want := range map[string][]string{
		"objective,KP\n":                {`"knapsack"`},
		"objective,BinPacking\n":        {`"bins","container":[9,8]`},
		"objective,VBPP\n":              {`"bins","containers":[{"size":[9,8],"cost":72}]`},
		"objective,BPPL\n":              {"warning: ", "leftover", `"bins"`},
		"objective,OpenDimensionX\n":    {`"strip","container":[8]`, `"size":[2,3]`},
		"objective,open-dimension-xy\n": {"error: ", "cell B2", "open-dimension-xy"},
		sameStages + "cut_thickness,1\nminimum_distance_1_cuts,0\nmaximum_number_2_cuts,-1\n": {`"kerf":1,"cuts":"guillotine","stages":2`},
		sameStages + "minimum_waste_length,2\n":                                               {"error: ", `line 5, cell A5: the parameter "minimum_waste_length"`},
		"number_of_stages,3\ncut_type,exact\nfirst_stage_orientation,any\n":                   {"error: ", `"cut_type" is not modelled as "exact"`},
		"number_of_stages,3\nfirst_stage_orientation,vertical\n":                              {"error: ", `"first_stage_orientation"`},
		"number_of_stages,3\n":                   {"warning: ", "either axis", `"stages":3`},
		"number_of_stages,150\ncut_type,Exact\n": {`"cuts":"guillotine","boxes"`},
		"number_of_stages,4\nfirst_stage_orientation,any\nminimum_waste_length,1\n": {`"stages":4`},
		"number_of_stages,16\ncut_type,Exact\n":                                     {"error: ", `"cut_type"`},
		"number_of_stages,17\ncut_type,Exact\n":                                     {`"cuts":"guillotine","boxes"`},
		"minimum_waste_length,20\n":                                                 {"error: ", `"minimum_waste_length"`},
		"cut_thickness,4\n":                                                         {"warning: ", "--stages 3", `"kerf":4,"cuts":"guillotine","boxes"`},
	} {
		expect(t, summary(folder(t, "a_items.csv", items, "a_bins.csv", bins, "a_parameters.csv", "NAME,VALUE\n"+parameters), "", Overrides{}), want...)
	}
}

func TestPackingSolverRemarks(t *testing.T) {
	expect(t, summary(folder(t, "a_items.csv", "X,NOTE\n1,rush order\n", "a_bins.csv", "X\n5\n"), "", Overrides{}), "warning: ", `"NOTE"`, `[{"size":[1]}]`)
}

func TestCertificateRestoresTheOpenAxis(t *testing.T) {
	path := folder(t, "a_items.csv", "WIDTH,HEIGHT,ORIENTED\n3,2,1\n", "a_bins.csv", "WIDTH,HEIGHT\n99,8\n", "a_parameters.csv", "NAME,VALUE\nobjective,ODX\n")
	e := slices.Collect(Read(path, nil, Overrides{}))[0]
	r := solver.Result{Objective: big.NewRat(3, 1), Placements: []solver.Placement{{Position: []int64{5, 0}, Size: []int64{2, 3}}}}
	var got strings.Builder
	if err := packingsolver.WriteCertificate(&got, e.Instance, r, e.Axes); err != nil {
		t.Fatal(err)
	}
	expect(t, got.String(), "BIN,0,1,0,0,0,3,8\nITEM,0,1,0,0,5,3,2\n")
}

func TestSourcesHoldCompanionsAndStock(t *testing.T) {
	path := folder(t, "a_bins.csv", "X\n2\n", "a_items.csv", "X\n1\n")
	var got []string
	for _, source := range Sources(path, Overrides{Containers: "stock.csv"}) {
		got = append(got, filepath.Base(source))
	}
	if want := []string{"a_bins.csv", "stock.csv", "a_items.csv", "a_bins.csv", "a_parameters.csv", "a_defects.csv"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

package benchmarks_test

import (
	"fmt"
	"log"

	"github.com/opp/opp/benchmarks"
)

func ExampleClass2D() {
	in, err := benchmarks.Class2D(7, 20, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name, in.Problem, in.Container, len(in.Boxes))
	// Output: gen2d07_020_01 bins [100 100] 20
}

func ExampleClass3D() {
	in, err := benchmarks.Class3D(6, 50, 3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name, in.Problem, in.Container, len(in.Boxes))
	// Output: gen3d06_050_03 bins [10 10 10] 50
}

func ExampleSquares() {
	in, err := benchmarks.Squares(17, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name, in.Container, in.Boxes[0].Size)
	// Output: gensquares_017_43 [43 43] [17 17]
}

func ExampleRandom() {
	in, err := benchmarks.Random(benchmarks.Shape{Container: []int64{1000, 1000}, Boxes: 16, Fill: 0.95}, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name)
	// Output: genrandom-1000x1000-f95_016_01
}

func ExampleMixed() {
	in, err := benchmarks.Mixed(benchmarks.Shape{Container: []int64{1200, 800, 1000}, Boxes: 1000, Fill: 0.6}, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name)
	// Output: genmixed-1200x800x1000-f60_1000_01
}

func ExamplePlanted() {
	in, packing, err := benchmarks.Planted(benchmarks.Shape{Container: []int64{20, 20}, Boxes: 9, Fill: 1}, 1)
	if err != nil {
		log.Fatal(err)
	}
	area := int64(0)
	for _, p := range packing {
		area += p.Size[0] * p.Size[1]
	}
	fmt.Println(len(in.Boxes), "boxes cover", area)
	// Output: 9 boxes cover 400
}

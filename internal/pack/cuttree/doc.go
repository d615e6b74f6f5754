// Package cuttree looks for guillotine layouts, within stages and weight, without proving anything.
//
//   - [Quick] builds one packing in near-linear time, for any number of boxes.
//   - [Pricer] fills one container by dynamic programming over strips and stages.
//   - [Pack], [Ruin] and [Complete] ruin and recreate cut trees: in one container, in ever cheaper
//     stock, and in a given stock.
package cuttree

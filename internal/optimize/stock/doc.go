// Package stock solves what spans several containers and is no bin packing: the multiple knapsack
// problem, and materials that share no container and so are solved side by side.
package stock

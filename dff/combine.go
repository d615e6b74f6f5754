package dff

import (
	"errors"
	"fmt"
)

// Compose returns the function f(g(x)). It fails unless f is bound to g.Capacity().
func Compose(f, g Func) (Func, error) {
	if f.side != g.image {
		return Func{}, fmt.Errorf("dff: %v is bound to %d, but %v has capacity %d", f, f.side, g, g.image)
	}
	return compose(f, g), nil
}

func compose(f, g Func) Func {
	return Func{kind: composed, side: g.side, image: f.image, parts: &parts{f: f, g: g}}
}

// Convex returns the convex combination (a*f + b*g)/(a+b). It fails if f and g are bound
// to different sides, a weight is not positive, or the common denominator is past 2^61.
func Convex(a int64, f Func, b int64, g Func) (Func, error) {
	switch {
	case f.side != g.side || f.side < 1:
		return Func{}, fmt.Errorf("dff: the functions are bound to %d and %d, not to one positive side", f.side, g.side)
	case a < 1 || b < 1:
		return Func{}, fmt.Errorf("dff: the weights %d and %d must be positive", a, b)
	}
	common := gcd(a, b)
	a, b = a/common, b/common
	common = gcd(f.image, g.image)
	toF, toG := g.image/common, f.image/common
	if a > maxCapacity || b > maxCapacity || toF > maxCapacity/f.image || a+b > maxCapacity/(toF*f.image) {
		return Func{}, errors.New("dff: the combination's denominator is past 2^61")
	}
	p := &parts{f: f, g: g, weightF: a, weightG: b, scaleF: a * toF, scaleG: b * toG}
	return Func{kind: convex, side: f.side, image: (a + b) * toF * f.image, parts: p}, nil
}

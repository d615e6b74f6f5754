package verify

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
)

// maxName bounds the nesting and the size of the numbers in a function's name.
const maxName = 500

// nameParser reads the name of a function:
//
//	name = term { "." term }
//	term = "id" | "u(" k ")" | family "(" e ")" | "mix(" k ":" name "," k ":" name ")"
//
// It accepts only parameters for which the function is proven dual feasible.
type nameParser struct {
	rest  string
	boxes func() []choice
	// counts is the number of count(e) terms read. Such a term is sound on the boxes' own
	// widths only, so nothing may be applied before it.
	counts int
	err    error
}

func parseFunction(name string, boxes func() []choice) (function, error) {
	if len(name) > maxName {
		return nil, fmt.Errorf("the function's name is longer than %d characters", maxName)
	}
	p := nameParser{rest: name, boxes: boxes}
	f := p.name()
	if p.rest != "" {
		p.fail(fmt.Errorf("%q follows its end", p.rest))
	}
	if p.err != nil {
		return nil, fmt.Errorf("%q is no known dual feasible function: %w", name, p.err)
	}
	return f, nil
}

func (p *nameParser) name() function {
	before := p.counts
	outer := p.term()
	if !p.accept(".") {
		return outer
	}
	if p.counts > before {
		p.fail(errors.New("count(e) must be applied first"))
	}
	inner := p.name()
	return func(x *big.Rat) *big.Rat { return outer(inner(x)) }
}

func (p *nameParser) term() function {
	var f function
	switch {
	case p.accept("id"):
		return identity
	case p.accept("u("):
		f = step(p.positive())
	case p.accept("U("):
		f = threshold(p.epsilon())
	case p.accept("phi("):
		f = phi(p.epsilon())
	case p.accept("ccm("):
		f = ccm(p.epsilon())
	case p.accept("count("):
		p.counts++
		f = counting(p.epsilon(), p.boxes())
	case p.accept("mix("):
		a, first := p.weighted()
		p.expect(",")
		b, second := p.weighted()
		f = mix(a, first, b, second)
	default:
		p.fail(errors.New("expected id, u, U, phi, ccm, count or mix"))
	}
	p.expect(")")
	return f
}

func (p *nameParser) weighted() (*big.Rat, function) {
	weight := p.positive()
	p.expect(":")
	return weight, p.name()
}

// positive and epsilon return a harmless value after a failure, so that parsing can run on.
func (p *nameParser) positive() *big.Rat {
	rest := strings.TrimLeft(p.rest, "0123456789")
	n, ok := new(big.Int).SetString(strings.TrimSuffix(p.rest, rest), 10)
	if !ok || n.Sign() == 0 {
		p.fail(errors.New("expected a positive whole number"))
		return one()
	}
	p.rest = rest
	return new(big.Rat).SetInt(n)
}

func (p *nameParser) epsilon() *big.Rat {
	numerator := p.positive()
	p.expect("/")
	e := quo(numerator, p.positive())
	if e.Cmp(half()) > 0 {
		p.fail(errors.New("its parameter must not exceed 1/2"))
		return half()
	}
	return e
}

func (p *nameParser) accept(token string) bool {
	var found bool
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

func (p *nameParser) expect(token string) {
	if !p.accept(token) {
		p.fail(fmt.Errorf("expected %q", token))
	}
}

// fail keeps the first error and drops the rest of the name.
func (p *nameParser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
}

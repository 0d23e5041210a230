// Command asm writes the AVX2 twins of the Go kernels of branch and cut. Run it by go generate.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the package's constants. Its tests compare the twins.
const (
	half                          = 1 << 20
	headNeed, headPace, headBytes = 4, 6, 24
	registerBytes                 = 32
)

func main() {
	ConstraintExpr("!purego")
	pass()
	shorten()
	leastSum()
	Generate()
}

func param(name string) reg.Register { return Load(Param(name), GP64()) }

// spread returns a register full of the low half of a general one.
func spread(from reg.GPVirtual) reg.VecVirtual {
	v := YMM()
	VMOVD(from.As32(), v.AsX())
	VPBROADCASTD(v.AsX(), v)
	return v
}

func constant(value int32) reg.VecVirtual {
	r := GP64()
	MOVL(U32(uint32(value)), r.As32())
	return spread(r)
}

// apply returns the result of an instruction in a new register.
func apply(instruction func(...Op), a, b Op) reg.VecVirtual {
	result := YMM()
	instruction(a, b, result)
	return result
}

func zero() reg.VecVirtual {
	v := YMM()
	VPXOR(v, v, v)
	return v
}

func fetch(from Op) reg.VecVirtual {
	v := YMM()
	VMOVDQU(from, v)
	return v
}

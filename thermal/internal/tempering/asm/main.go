// Command asm writes the AVX2 twins of tempering's Go kernels. Run it by go generate.
package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the sizes of the kernels' types. Its tests compare the twins.
const (
	vectorBytes = 32
	siteBytes   = 2 * vectorBytes
	placeBytes  = 4
	limitBytes  = 8
)

type (
	vec = reg.VecVirtual
	mem = operand.Mem
)

func main() {
	build.ConstraintExpr("!purego")
	uniforms()
	sweepReal()
	sweepPacked("sweepSixAVX2", sixTurn)
	sweepPacked("sweepAnyAVX2", anyTurn)
	sumReal()
	count()
	exchange()
	build.Generate()
}

func function(name, parameters string, body func()) {
	build.TEXT(name, attr.Attribute(0), "func("+parameters+")")
	body()
	build.VZEROUPPER()
	build.RET()
}

func parameter(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
func pointer(name string) mem            { return mem{Base: parameter(name)} }
func advance(m mem, bytes int)           { build.ADDQ(operand.U32(bytes), m.Base) }

// repeat writes a loop that runs at least once, and takes step from left each time.
func repeat(label string, left reg.Register, step uint8, body func()) {
	build.Label(label)
	body()
	build.SUBQ(operand.U8(step), left)
	build.JG(operand.LabelRef(label))
}

// word returns a uint32 from memory.
func word(at mem) reg.GPVirtual {
	r := build.GP64()
	build.MOVL(at, r.As32())
	return r
}

// placed returns the spins whose place is stored at an address.
func placed(spins, place mem) mem { return spins.Idx(word(place), 8) }

// into returns, in a new register, what an instruction makes of its operands.
func into(instruction func(...operand.Op), operands ...operand.Op) vec {
	result := build.YMM()
	instruction(append(operands, result)...)
	return result
}

func load(from mem) vec {
	v := build.YMM()
	build.VMOVDQU(from, v)
	return v
}

func spread(from mem) vec { return into(build.VPBROADCASTD, from) }

// Bitwise operations use the instructions for floats, which some processors finish sooner.
func xor(a operand.Op, b vec) vec { return into(build.VXORPS, a, b) }
func and(a operand.Op, b vec) vec { return into(build.VANDPS, a, b) }
func or(a operand.Op, b vec) vec  { return into(build.VORPS, a, b) }

func zero() vec {
	v := build.YMM()
	build.VPXOR(v, v, v)
	return v
}

func broadcast(r reg.GPVirtual) vec {
	v := build.YMM()
	build.VMOVD(r.As32(), v.AsX())
	build.VPBROADCASTD(v.AsX(), v)
	return v
}

func constant(x uint32) vec {
	r := build.GP64()
	build.MOVL(operand.U32(x), r.As32())
	return broadcast(r)
}

// accumulate adds a and b to a digit in each bit, and returns the carry.
func accumulate(digit, a, b vec) vec {
	odd := xor(a, b)
	carry := or(and(a, b), and(odd, digit))
	build.VXORPS(odd, digit, digit)
	return carry
}

func exchange() {
	function("exchangeAVX2", "a *byte, b *byte, count int, mask *byte", func() {
		a, b, mask := pointer("a"), pointer("b"), pointer("mask")
		masks := []vec{load(mask), load(mask.Offset(vectorBytes))}
		repeat("site", parameter("count"), 1, func() {
			for replica, mask := range masks {
				at := replica * vectorBytes
				x, y := load(a.Offset(at)), load(b.Offset(at))
				differ := and(xor(x, y), mask)
				build.VMOVDQU(xor(x, differ), a.Offset(at))
				build.VMOVDQU(xor(y, differ), b.Offset(at))
			}
			advance(a, siteBytes)
			advance(b, siteBytes)
		})
	})
}

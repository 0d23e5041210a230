// Command asm writes the AVX2 twins of the annealer's Go kernels. Run it by go generate.
package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the annealer's constants and the sizes of its types. Its tests compare the twins.
const (
	variateBits = 12
	multiplier  = 6364136223846793005
	increment   = 1442695040888963407

	visitDegree = 4
	visitBytes  = 8
	vectorBytes = 32
	vectors     = 2 // to a site
)

func main() {
	build.ConstraintExpr("!purego")
	sweep("sweepWeightedAVX2", weightedTurn)
	sweep("sweepUnitAVX2", unitTurn)
	build.Generate()
}

// turn holds what a kernel needs for one site. The kernel moves links past the site's.
type turn struct {
	spins, links  reg.Register
	half          reg.VecVirtual
	degree        operand.Mem
	own, variates operand.Mem
}

// sweep writes the loop over the visits.
func sweep(name string, kernel func(turn)) {
	build.TEXT(name, attr.Attribute(0),
		"func(spins *byte, visits *byte, count int, links *byte, variates *float32, half float32, state uint64)")
	load := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	spins, visits, count, links := load("spins"), load("visits"), load("count"), load("links")
	variates, state := load("variates"), load("state")
	half, times, plus := build.YMM(), build.GP64(), build.GP64()
	build.VBROADCASTSS(build.Load(build.Param("half"), build.XMM()), half)
	build.MOVQ(operand.U64(multiplier), times)
	build.MOVQ(operand.U64(increment), plus)

	build.Label("visit")
	site, place := build.GP64(), build.GP64()
	build.MOVL(operand.Mem{Base: visits}, site.As32())
	build.SHLQ(operand.U8(6), site)
	build.IMULQ(times, state)
	build.ADDQ(plus, state)
	build.MOVQ(state, place)
	build.SHRQ(operand.U8(64-variateBits), place)
	kernel(turn{
		spins: spins, links: links, half: half,
		degree:   operand.Mem{Base: visits, Disp: visitDegree},
		own:      operand.Mem{Base: spins, Index: site, Scale: 1},
		variates: operand.Mem{Base: variates, Index: place, Scale: 4},
	})
	build.ADDQ(operand.U8(visitBytes), visits)
	build.DECQ(count)
	build.JNZ(operand.LabelRef("visit"))
	build.VZEROUPPER()
	build.RET()
}

// linked returns the spins that the link at an offset from t.links points to.
func (t turn) linked(offset int) operand.Mem {
	to := build.GP64()
	build.MOVL(operand.Mem{Base: t.links, Disp: offset}, to.As32())
	return operand.Mem{Base: t.spins, Index: to, Scale: 8}
}

// apply returns the result of an instruction in a new register.
func apply(instruction func(...operand.Op), a, b operand.Op) reg.VecVirtual {
	result := build.YMM()
	instruction(a, b, result)
	return result
}

func zero() reg.VecVirtual {
	v := build.YMM()
	build.VPXOR(v, v, v)
	return v
}

func allOnes(from reg.VecVirtual) reg.VecVirtual { return apply(build.VPCMPEQD, from, from) }

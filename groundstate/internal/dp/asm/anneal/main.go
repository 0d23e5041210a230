// Command anneal writes the AVX2 twin of the annealer's sweepWeightedGo.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat the annealer's constants and the sizes of its types. Its tests compare the twins.
const (
	variateBits = 12
	multiplier  = 6364136223846793005
	increment   = 1442695040888963407
	visitBytes  = 8
	pairBytes   = 16
	vectorBytes = 32
	vectors     = 2 // to a site
)

func main() {
	build.ConstraintExpr("!purego")
	build.TEXT("sweepAVX2", build.NOSPLIT,
		"func(spins *float32, visits *byte, count int, pairs *byte, variates *float32, half float32, state uint64)")
	load := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	spins, visits, count, pairs := load("spins"), load("visits"), load("count"), load("pairs")
	variates, state := load("variates"), load("state")

	half, signBit, times, plus := build.YMM(), build.YMM(), build.GP64(), build.GP64()
	build.VBROADCASTSS(build.Load(build.Param("half"), build.XMM()), half)
	build.VPCMPEQD(half, half, signBit)
	build.VPSLLD(operand.U8(31), signBit, signBit)
	build.MOVQ(operand.U64(multiplier), times)
	build.MOVQ(operand.U64(increment), plus)

	build.Label("visit")
	field := sumField(spins, visits, pairs)

	site, place := build.GP64(), build.GP64()
	build.MOVL(operand.Mem{Base: visits}, site.As32())
	build.SHLQ(operand.U8(6), site)
	build.IMULQ(times, state)
	build.ADDQ(plus, state)
	build.MOVQ(state, place)
	build.SHRQ(operand.U8(64-variateBits), place)
	for i, cost := range field {
		const less = 1
		own, s, flip := operand.Mem{Base: spins, Index: site, Scale: 1, Disp: i * vectorBytes}, build.YMM(), build.YMM()
		build.VMOVUPS(own, s)
		build.VMULPS(s, cost, cost)
		build.VMULPS(operand.Mem{Base: variates, Index: place, Scale: 4, Disp: i * vectorBytes}, half, flip)
		build.VCMPPS(operand.U8(less), flip, cost, flip)
		build.VANDPS(signBit, flip, flip)
		build.VXORPS(flip, s, s)
		build.VMOVUPS(s, own)
	}
	build.ADDQ(operand.U8(visitBytes), visits)
	build.DECQ(count)
	build.JNZ(operand.LabelRef("visit"))
	build.VZEROUPPER()
	build.RET()
	build.Generate()
}

// sumField adds up the local field of the current visit, and moves pairs past its links.
func sumField(spins, visits, pairs reg.Register) [vectors]reg.VecVirtual {
	var sums [2][vectors]reg.VecVirtual
	for link := range sums {
		for i := range vectors {
			sums[link][i] = build.YMM()
			build.VXORPS(sums[link][i], sums[link][i], sums[link][i])
		}
	}
	left := build.GP32()
	build.MOVL(operand.Mem{Base: visits, Disp: 4}, left)
	build.TESTL(left, left)
	build.JZ(operand.LabelRef("summed"))

	build.Label("pair")
	for link, sum := range sums {
		to, weight := build.GP64(), build.YMM()
		build.MOVL(operand.Mem{Base: pairs, Disp: 4 * link}, to.As32())
		build.VBROADCASTSS(operand.Mem{Base: pairs, Disp: 8 + 4*link}, weight)
		for i := range sum {
			build.VFMADD231PS(operand.Mem{Base: spins, Index: to, Scale: 8, Disp: i * vectorBytes}, weight, sum[i])
		}
	}
	build.ADDQ(operand.U8(pairBytes), pairs)
	build.SUBL(operand.U8(2), left)
	build.JG(operand.LabelRef("pair"))

	build.Label("summed")
	for i := range vectors {
		build.VADDPS(sums[1][i], sums[0][i], sums[0][i])
	}
	return sums[0]
}

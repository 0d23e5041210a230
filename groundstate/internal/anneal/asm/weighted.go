package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const pairBytes = 16

func weightedTurn(t turn) {
	for i, field := range sumField(t) {
		const less = 1
		own, s := t.own.Offset(i*vectorBytes), build.YMM()
		build.VMOVUPS(own, s)
		flip := apply(build.VMULPS, t.variates.Offset(i*vectorBytes), t.half)
		build.VCMPPS(operand.U8(less), flip, apply(build.VMULPS, s, field), flip)
		build.VPSLLD(operand.U8(31), flip, flip)
		build.VMOVUPS(apply(build.VXORPS, flip, s), own)
	}
}

func sumField(t turn) (field [vectors]reg.VecVirtual) {
	sums, left := [2][vectors]reg.VecVirtual{{zero(), zero()}, {zero(), zero()}}, build.GP32()
	build.MOVL(t.degree, left)
	build.TESTL(left, left)
	build.JZ(operand.LabelRef("summed"))

	build.Label("pair")
	for link, sum := range sums {
		spins, weight := t.linked(4*link), build.YMM()
		build.VBROADCASTSS(operand.Mem{Base: t.links, Disp: 8 + 4*link}, weight)
		for i := range sum {
			build.VFMADD231PS(spins.Offset(i*vectorBytes), weight, sum[i])
		}
	}
	build.ADDQ(operand.U8(pairBytes), t.links)
	build.SUBL(operand.U8(2), left)
	build.JG(operand.LabelRef("pair"))

	build.Label("summed")
	for i := range field {
		field[i] = apply(build.VADDPS, sums[1][i], sums[0][i])
	}
	return field
}

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	groupSize    = 7
	higherDigits = 28
)

func unitTurn(t turn) {
	need, allowance, s := build.YMM(), build.XMM(), build.YMM()
	ones := allOnes(t.half)
	build.VMULPS(t.variates, t.half.AsX(), allowance)
	build.VCVTTPS2DQ(allowance, allowance)
	build.VPADDD(ones.AsX(), allowance, allowance)
	build.VPBROADCASTD(t.degree, need.AsX())
	build.VPMAXSD(allowance, need.AsX(), need.AsX())
	build.VPSUBD(allowance, need.AsX(), need.AsX())
	build.VPMOVZXDQ(need.AsX(), need) // twice the need, or one more
	build.VMOVDQU(t.own, s)

	enough, degree := build.YMM(), build.GP32()
	build.VMOVDQA(ones, enough)
	build.MOVL(t.degree, degree)
	build.SUBL(operand.U8(1), degree)
	build.JS(operand.LabelRef("flip"))
	count := countGroup(t, s)
	build.SUBL(operand.U8(groupSize), degree)
	build.JNS(operand.LabelRef("many"))
	for _, digit := range count {
		atLeast(digit, need, enough)
	}
	build.JMP(operand.LabelRef("flip"))

	build.Label("many")
	countMany(t, s, count, degree, func(digit reg.VecVirtual) { atLeast(digit, need, enough) })

	build.Label("flip")
	build.VPXOR(enough, s, s)
	build.VMOVDQU(s, t.own)
	build.VMOVDQU(apply(build.VXORPS, ones, s), t.own.Offset(vectorBytes))
}

// countGroup returns the three digits of the number of broken bonds in the next group.
func countGroup(t turn, s reg.VecVirtual) [3]reg.VecVirtual {
	broken := func(link int) reg.VecVirtual { return apply(build.VXORPS, t.linked(4*link), s) }
	a, x := add(broken(0), broken(1), broken(2))
	b, y := add(broken(3), broken(4), broken(5))
	ones, z := add(a, b, broken(6))
	twos, fours := add(x, y, z)
	build.ADDQ(operand.U8(4*groupSize), t.links)
	return [3]reg.VecVirtual{ones, twos, fours}
}

// countMany adds the site's other groups to count, and passes on each digit of
// the sum, the lowest first. The links left are one more than left.
func countMany(t turn, s reg.VecVirtual, count [3]reg.VecVirtual, left reg.GPVirtual, each func(reg.VecVirtual)) {
	higher, last := build.AllocLocal(higherDigits*vectorBytes), build.GP64()
	build.BSRL(t.degree, last.As32())
	build.SUBL(operand.U8(3), last.As32())
	build.SHLL(operand.U8(5), last.As32())
	eachHigher := func(label string, do func(digit operand.Mem)) {
		at := build.GP64()
		build.XORL(at.As32(), at.As32())
		build.Label(label)
		do(higher.Idx(at, 1))
		build.ADDQ(operand.U8(vectorBytes), at)
		build.CMPQ(at, last)
		build.JLE(operand.LabelRef(label))
	}
	eachHigher("clear", func(digit operand.Mem) { build.VMOVDQU(zero(), digit) })

	build.Label("group")
	group, carry := countGroup(t, s), zero()
	for i, digit := range count {
		var sum reg.VecVirtual
		sum, carry = add(digit, group[i], carry)
		build.VMOVDQA(sum, digit)
	}
	eachHigher("carry", func(digit operand.Mem) {
		sum := apply(build.VXORPS, digit, carry)
		build.VPAND(digit, carry, carry)
		build.VMOVDQU(sum, digit)
	})
	build.SUBL(operand.U8(groupSize), left)
	build.JNS(operand.LabelRef("group"))

	for _, digit := range count {
		each(digit)
	}
	eachHigher("compare", func(digit operand.Mem) {
		loaded := build.YMM()
		build.VMOVDQU(digit, loaded)
		each(loaded)
	})
}

func add(a, b, c reg.VecVirtual) (sum, carry reg.VecVirtual) {
	odd := apply(build.VXORPS, a, b)
	return apply(build.VXORPS, odd, c), apply(build.VORPS, apply(build.VANDPS, a, b), apply(build.VANDPS, odd, c))
}

// atLeast extends the comparison in enough by a digit, against the next bit of need.
func atLeast(digit, need, enough reg.VecVirtual) {
	build.VPSRLQ(operand.U8(1), need, need)
	needed := apply(build.VPSLLQ, operand.U8(63), need)
	build.VBLENDVPD(needed, apply(build.VANDPS, digit, enough), apply(build.VORPS, digit, enough), enough)
}

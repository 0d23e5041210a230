package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const (
	termGroup      = 8
	sumsParameters = "spins *byte, bonds *byte, count int, weights *byte, out *byte"
)

// eachGroup writes the loop over groups of terms. A term is its weight, turned over for each of its spins that is down.
func eachGroup(body func(term func(i int) vec)) {
	spins, bonds, weights := pointer("spins"), pointer("bonds"), pointer("weights")
	repeat("group", parameter("count"), termGroup, func() {
		body(func(i int) vec {
			end := func(k int) mem { return placed(spins, bonds.Offset((2*i+k)*placeBytes)) }
			return xor(end(0), xor(end(1), load(weights.Offset(i*vectorBytes))))
		})
		advance(bonds, 2*termGroup*placeBytes)
		advance(weights, termGroup*vectorBytes)
	})
}

func sumReal() {
	function("sumRealAVX2", sumsParameters, func() {
		low, high := zero(), zero()
		eachGroup(func(term func(int) vec) {
			for first := 0; first < termGroup; first += termGroup / 2 {
				partial, upper := term(first), build.XMM()
				for i := 1; i < termGroup/2; i++ {
					build.VADDPS(term(first+i), partial, partial)
				}
				build.VEXTRACTF128(operand.U8(1), partial, upper)
				build.VADDPD(into(build.VCVTPS2PD, partial.AsX()), low, low)
				build.VADDPD(into(build.VCVTPS2PD, upper), high, high)
			}
		})
		out := pointer("out")
		build.VMOVDQU(low, out)
		build.VMOVDQU(high, out.Offset(vectorBytes))
	})
}

func count() {
	function("countAVX2", sumsParameters, func() {
		var counter [11]vec
		for d := range counter {
			counter[d] = zero()
		}
		eachGroup(func(term func(int) vec) {
			// carryOf adds 2^(digit+1) terms to the digits up to that one.
			var carryOf func(digit, first int) vec
			carryOf = func(digit, first int) vec {
				var a, b vec
				if digit == 0 {
					a, b = term(first), term(first+1)
				} else {
					a, b = carryOf(digit-1, first), carryOf(digit-1, first+1<<digit)
				}
				odd := xor(a, b) // in place from here on, since registers are short
				build.VANDPS(a, b, a)
				build.VANDPS(odd, counter[digit], b)
				build.VXORPS(odd, counter[digit], counter[digit])
				build.VORPS(a, b, a)
				return a
			}
			carry := carryOf(2, 0)
			for _, digit := range counter[3:] {
				next := and(digit, carry)
				build.VXORPS(carry, digit, digit)
				carry = next
			}
		})
		out, one, left := pointer("out"), constant(1), build.GP64()
		build.MOVQ(operand.U32(32), left)
		repeat("bit", left, 1, func() {
			sum := and(one, counter[0])
			for d, digit := range counter {
				if d > 0 {
					build.VORPS(into(build.VPSLLD, operand.U8(d), and(one, digit)), sum, sum)
				}
				build.VPSRLD(operand.U8(1), digit, digit)
			}
			build.VMOVDQU(sum, out)
			advance(out, vectorBytes)
		})
	})
}

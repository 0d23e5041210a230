package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func uniforms() {
	function("uniformsAVX2", "streams *byte, out *byte, count int", func() {
		g, out := pointer("streams"), pointer("out")
		var state [4]vec
		for i := range state {
			state[i] = load(g.Offset(i * vectorBytes))
		}
		a, b, c, d := state[0], state[1], state[2], state[3]
		repeat("site", parameter("count"), 1, func() {
			for replica := range 2 {
				build.VMOVDQU(into(build.VPADDD, a, d), out.Offset(replica*vectorBytes))
				shifted := into(build.VPSLLD, operand.U8(9), b)
				build.VXORPS(a, c, c)
				build.VXORPS(b, d, d)
				build.VXORPS(c, b, b)
				build.VXORPS(d, a, a)
				build.VXORPS(shifted, c, c)
				build.VORPS(into(build.VPSLLD, operand.U8(11), d), into(build.VPSRLD, operand.U8(21), d), d)
			}
			advance(out, siteBytes)
		})
		for i, v := range state {
			build.VMOVDQU(v, g.Offset(i*vectorBytes))
		}
	})
}

// variates works on four vectors in step, since each is one long chain of operations.
func variates() {
	const coefficients, together = 7, 4
	function("variatesAVX2", "numbers *byte, count int, c *byte, scale float32", func() {
		numbers, curve, scale := pointer("numbers"), pointer("c"), build.YMM()
		build.VBROADCASTSS(build.Load(build.Param("scale"), build.XMM()), scale)
		inMemory := func(v vec) mem { // registers are short
			slot := build.AllocLocal(vectorBytes)
			build.VMOVDQU(v, slot)
			return slot
		}
		odd, mantissa, one := inMemory(constant(1)), inMemory(constant(1<<23-1)), inMemory(constant(127<<23))
		twoTo31 := constant(158 << 23)
		repeat("sites", parameter("count"), together/2, func() {
			var rough, m, x [together]vec
			for i := range x {
				v := into(build.VCVTDQ2PS, or(odd, into(build.VPSRLD, operand.U8(1), load(numbers.Offset(i*vectorBytes)))))
				rough[i], m[i] = into(build.VCVTDQ2PS, into(build.VPSUBD, v, twoTo31)), or(one, and(mantissa, v))
				x[i] = into(build.VMULPS, curve, m[i])
			}
			for k := 1; k < coefficients; k++ {
				coefficient := load(curve.Offset(k * vectorBytes))
				for i := range x {
					if build.VADDPS(coefficient, x[i], x[i]); k < coefficients-1 {
						build.VMULPS(m[i], x[i], x[i])
					}
				}
			}
			for i := range x {
				sum := into(build.VADDPS, rough[i], x[i])
				left := into(build.VPSRAD, operand.U8(31), sum)
				build.VMULPS(scale, sum, sum)
				build.VMOVDQU(or(left, sum), numbers.Offset(i*vectorBytes))
			}
			advance(numbers, together*vectorBytes)
		})
	})
}

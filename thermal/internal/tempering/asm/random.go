package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// generator is the streams' state, in registers.
type generator [4]vec

// withGenerator loads the streams, and stores them after the body.
func withGenerator(body func(generator)) {
	streams := pointer("streams")
	var g generator
	for i := range g {
		g[i] = load(streams.Offset(i * vectorBytes))
	}
	body(g)
	for i, v := range g {
		build.VMOVDQU(v, streams.Offset(i*vectorBytes))
	}
}

// next returns a site's uniform numbers.
func (g generator) next() [2]vec {
	a, b, c, d := g[0], g[1], g[2], g[3]
	first, shifted := into(build.VPADDD, a, d), into(build.VPSLLD, operand.U8(9), b)
	build.VXORPS(a, c, c)
	build.VXORPS(b, d, d)
	build.VXORPS(c, b, b)
	build.VXORPS(d, a, a)
	build.VXORPS(shifted, c, c)
	high := into(build.VPSLLD, operand.U8(11), d)
	build.VPSRLD(operand.U8(21), d, d)
	build.VORPS(high, d, d)
	return [2]vec{first, into(build.VPALIGNR, operand.U8(6), first, first)}
}

func uniforms() {
	function("uniformsAVX2", "streams *byte, out *byte, count int", func() {
		withGenerator(func(g generator) {
			out := pointer("out")
			repeat("site", parameter("count"), 1, func() {
				for replica, u := range g.next() {
					build.VMOVDQU(u, out.Offset(replica*vectorBytes))
				}
				advance(out, siteBytes)
			})
		})
	})
}

// pipeline makes variates in two stages. A variate is one long chain of operations, and
// the processor stays busy only if each turn works on the stages of different sites.
type pipeline struct {
	generator
	curve, scale, mantissa, one, twoTo31 mem
	m, rough, variates                   [2]vec
}

func newPipeline(g generator) *pipeline {
	inMemory := func(v vec) mem { // registers are short
		slot := build.AllocLocal(vectorBytes)
		build.VMOVDQU(v, slot)
		return slot
	}
	p := &pipeline{
		generator: g, curve: pointer("c"), scale: inMemory(into(build.VBROADCASTSS, build.Load(build.Param("scale"), build.XMM()))),
		mantissa: inMemory(constant(1<<23 - 1)), one: inMemory(constant(127 << 23)), twoTo31: inMemory(constant(158 << 23)),
	}
	for i := range 2 {
		p.m[i], p.rough[i], p.variates[i] = build.YMM(), build.YMM(), build.YMM()
	}
	p.split()
	p.step()
	return p
}

// split draws numbers, and takes their mantissas and rough logarithms.
func (p *pipeline) split() {
	numbers, twoTo31 := p.next(), load(p.twoTo31)
	for i, u := range numbers {
		v := into(build.VCVTDQ2PS, into(build.VPSRLD, operand.U8(1), u))
		build.VCVTDQ2PS(into(build.VPSUBD, v, twoTo31), p.rough[i])
		build.VORPS(p.one, and(p.mantissa, v), p.m[i])
	}
}

// step finishes the next site's variates, and starts those of the site after.
func (p *pipeline) step() {
	const coefficients = 6
	build.VMOVDQU(p.curve, p.variates[0])
	build.VMOVDQA(p.variates[0], p.variates[1])
	for k := 1; k < coefficients; k++ {
		coefficient := load(p.curve.Offset(k * vectorBytes))
		for i, x := range p.variates {
			build.VFMADD213PS(coefficient, p.m[i], x)
		}
	}
	scale := load(p.scale)
	for i, x := range p.variates {
		build.VADDPS(p.rough[i], x, x)
		build.VORPS(into(build.VPSRAD, operand.U8(31), x), into(build.VMULPS, scale, x), x)
	}
	p.split()
}

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// The offsets of a visit's fields, and its size.
const (
	visitLinks  = 4
	visitLimits = 8
	visitDigits = 12
	visitBytes  = 16
)

// turn holds what a kernel needs for one site. The kernel moves past the site's links.
type turn struct{ spins, visit, neighbours, weights, random, own, limits mem }

const sweepParameters = "spins *byte, visits *byte, count int, neighbours *byte, weights *byte, "

func eachVisit(kernel func(turn)) {
	t := turn{spins: pointer("spins"), visit: pointer("visits"), neighbours: pointer("neighbours"), weights: pointer("weights")}
	repeat("visit", parameter("count"), 1, func() {
		t.own = placed(t.spins, t.visit)
		kernel(t)
		advance(t.visit, visitBytes)
	})
}

func sweepPacked(name string, kernel func(turn)) {
	function(name, sweepParameters+"random *byte, limits *byte", func() {
		random, limits := pointer("random"), pointer("limits")
		eachVisit(func(t turn) {
			t.random, t.limits = random, mem{Base: build.GP64()}
			build.LEAQ(limits.Idx(word(t.visit.Offset(visitLimits)), limitBytes), t.limits.Base)
			kernel(t)
			advance(random, siteBytes)
		})
	})
}

func sweepReal() {
	function("sweepRealAVX2", sweepParameters+"streams *byte, c *byte, scale float32", func() {
		withGenerator(func(g generator) {
			p := newPipeline(g)
			eachVisit(func(t turn) {
				realTurn(t, p.variates)
				p.step()
			})
		})
	})
}

func (t turn) neighbour(link int) mem { return placed(t.spins, t.neighbours.Offset(link*placeBytes)) }
func (t turn) weight(link int) vec    { return load(t.weights.Offset(link * vectorBytes)) }

func (t turn) pass(links int) {
	advance(t.neighbours, links*placeBytes)
	advance(t.weights, links*vectorBytes)
}

func realTurn(t turn, variates [2]vec) {
	fields := []vec{zero(), zero()}
	repeat("pair", word(t.visit.Offset(visitLinks)), 2, func() {
		for link := range 2 {
			neighbour, weight := t.neighbour(link), t.weight(link)
			for replica, field := range fields { // the product with ±1 is exact, so fusing it changes nothing
				build.VFMADD231PS(neighbour.Offset(replica*vectorBytes), weight, field)
			}
		}
		t.pass(2)
	})
	for replica, field := range fields {
		const less = 1
		at := replica * vectorBytes
		s := load(t.own.Offset(at))
		turned := into(build.VCMPPS, operand.U8(less), variates[replica], into(build.VMULPS, s, field))
		build.VMOVDQU(xor(into(build.VPSLLD, operand.U8(31), turned), s), t.own.Offset(at))
	}
}

func sixTurn(t turn) {
	var ones, twos [2][2]vec // by replica, and by triple of links
	for triple := range 2 {
		var votes [2][3]vec
		for i := range 3 {
			neighbour, weight := t.neighbour(3*triple+i), t.weight(3*triple+i)
			for replica := range votes {
				votes[replica][i] = xor(neighbour.Offset(replica*vectorBytes), weight)
			}
		}
		for replica, v := range votes {
			ones[replica][triple], twos[replica][triple] = v[0], accumulate(v[0], v[1], v[2])
		}
	}
	t.pass(6)
	for replica := range 2 {
		own := t.own.Offset(replica * vectorBytes)
		s, u := load(own), load(t.random.Offset(replica*vectorBytes))
		accepts := func(broken int) vec { return into(build.VPCMPGTD, u, spread(t.limits.Offset(broken*limitBytes))) }
		a, b := xor(s, ones[replica][0]), xor(s, ones[replica][1])
		anyOne, bothOnes := or(a, b), and(a, b)
		x, y := xor(s, twos[replica][0]), xor(s, twos[replica][1])
		anyTwo, bothTwos := or(x, y), and(x, y)
		turned := and(or(bothTwos, and(anyOne, anyTwo)), accepts(3))
		turned = or(turned, and(or(bothOnes, anyTwo), accepts(2)))
		turned = or(turned, and(or(anyOne, anyTwo), accepts(1)))
		build.VMOVDQU(xor(or(turned, accepts(0)), s), own)
	}
}

func anyTurn(t turn) {
	counter := build.AllocLocal(32 * vectorBytes) // the digits above the lowest
	eachHigher := func(label string, do func(digit mem)) {
		digit, left := mem{Base: build.GP64()}, word(t.visit.Offset(visitDigits))
		build.LEAQ(counter, digit.Base)
		build.DECQ(left)
		repeat(label, left, 1, func() {
			do(digit)
			advance(digit, vectorBytes)
		})
	}
	s, lowest := load(t.own), zero()
	opposed := xor(t.weights, s)
	t.pass(2)
	eachHigher("clear", func(digit mem) { build.VMOVDQU(lowest, digit) })
	repeat("pair", word(t.visit.Offset(visitLinks)), 2, func() {
		broken := func(link int) vec { return xor(xor(t.neighbour(link), t.weight(link)), s) }
		carry := accumulate(lowest, broken(0), broken(1))
		eachHigher("carry", func(digit mem) {
			old := load(digit)
			build.VMOVDQU(xor(old, carry), digit)
			build.VANDPS(old, carry, carry)
		})
		t.pass(2)
	})

	counts, u := word(t.visit.Offset(visitLinks)), load(t.random)
	build.INCQ(counts)
	needs := []vec{broadcast(counts), broadcast(counts)}
	repeat("limit", counts, 1, func() {
		for side, need := range needs {
			build.VPADDD(into(build.VPCMPGTD, u, spread(t.limits.Offset(side*limitBytes/2))), need, need)
		}
		advance(t.limits, limitBytes)
	})

	enough := into(build.VPCMPEQD, u, u)
	compare := func(digit vec) {
		var bit [2]vec
		for side, need := range needs {
			bit[side] = into(build.VPSRAD, operand.U8(31), into(build.VPSLLD, operand.U8(31), need))
			build.VPSRLD(operand.U8(1), need, need)
		}
		needed := xor(and(xor(bit[0], bit[1]), opposed), bit[0])
		build.VORPS(into(build.VANDNPS, or(digit, enough), needed), and(digit, enough), enough)
	}
	compare(lowest)
	eachHigher("compare", func(digit mem) { compare(load(digit)) })
	build.VMOVDQU(xor(enough, s), t.own)
}

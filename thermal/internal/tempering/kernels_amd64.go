//go:build !purego

package tempering

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out ../kernels_amd64.s -pkg tempering

var fastest = func() kernels {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return goKernels
	}
	return kernels{
		slowness: 1,
		uniforms: func(g *generator, out []site) { uniformsAVX2(g, &out[0], len(out)) },
		sweepReal: func(spins []site, s *stretch, g *generator, c *curve, scale float32) {
			sweepRealAVX2(&spins[0][0], &s.visits[0], len(s.visits), &s.neighbours[0], &s.weights[0], g, c, scale)
		},
		sweepSix: func(spins []site, s *stretch, uniforms []site, limits []limit) {
			sweepSixAVX2(&spins[0][0], &s.visits[0], len(s.visits), &s.neighbours[0], &s.weights[0], &uniforms[0][0], &limits[0])
		},
		sweepAny: func(spins []site, replica int, s *stretch, uniforms []site, limits []limit) {
			sweepAnyAVX2(&spins[0][replica], &s.visits[0], len(s.visits), &s.neighbours[0], &s.weights[0], &uniforms[0][replica], &limits[0])
		},
		sumReal: func(spins []site, replica int, bonds []bond, weights []vector, sums *[Words]float64) {
			sumRealAVX2(&spins[0][replica], &bonds[0], len(bonds), &weights[0], sums)
		},
		count: func(spins []site, replica int, bonds []bond, weights []vector, counts *[PackedLanes]int32) {
			countAVX2(&spins[0][replica], &bonds[0], len(bonds), &weights[0], counts)
		},
		exchange: func(a, b []site, mask *site) { exchangeAVX2(&a[0], &b[0], len(a), mask) },
	}
}()

//go:noescape
func uniformsAVX2(streams *generator, out *site, count int)

//go:noescape
func sweepRealAVX2(spins *vector, visits *visit, count int, neighbours *place, weights *vector, streams *generator, c *curve, scale float32)

//go:noescape
func sweepSixAVX2(spins *vector, visits *visit, count int, neighbours *place, weights *vector, random *vector, limits *limit)

//go:noescape
func sweepAnyAVX2(spins *vector, visits *visit, count int, neighbours *place, weights *vector, random *vector, limits *limit)

//go:noescape
func sumRealAVX2(spins *vector, bonds *bond, count int, weights *vector, out *[Words]float64)

//go:noescape
func countAVX2(spins *vector, bonds *bond, count int, weights *vector, out *[PackedLanes]int32)

//go:noescape
func exchangeAVX2(a *site, b *site, count int, mask *site)

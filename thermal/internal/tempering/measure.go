package tempering

import "github.com/spinglass/spinglass/thermal/internal/tally"

// worker is the room in which one goroutine sweeps and measures.
type worker struct {
	*System
	kernels
	random       [stretchLength]site
	products     []site // of two replicas' spins, in the first replica's place
	counts       [PackedLanes]int32
	sums, re, im []float64
	reading      *tally.Reading
}

func newWorker(s *System, k kernels) worker {
	lanes := len(s.sizes)
	return worker{
		System: s, kernels: k, products: make([]site, s.sites+1), reading: tally.NewReading(lanes),
		sums: make([]float64, lanes), re: make([]float64, lanes), im: make([]float64, lanes),
	}
}

// sum sets out to a factor times each lane's sum of some terms, in one replica.
func (w *worker) sum(spins []site, replica int, t *terms, factor float64, out []float64) {
	clear(out)
	if w.packed {
		for first := 0; first < len(t.bonds); first += mostTerms {
			end := min(first+mostTerms, len(t.bonds))
			w.count(spins, replica, t.bonds[first:end], t.weights[first:end], &w.counts)
			terms, out := int32(min(end, t.count)-first), (*[PackedLanes]float64)(out)
			for lane, broken := range &w.counts {
				out[lane] += float64(terms - 2*broken)
			}
		}
	} else if t.count > 0 {
		w.sumReal(spins, replica, t.bonds, t.weights, (*[Words]float64)(out))
	}
	if factor *= t.scale; factor != 1 {
		for lane := range out {
			out[lane] *= factor
		}
	}
}

// overlap multiplies the first replica of spins by a replica of others, and sums the products.
func (w *worker) overlap(spins, others []site, replica int, out []float64) {
	up, _ := w.up()
	for v := range spins {
		product, a, b := &w.products[v][0], &spins[v][0], &others[v][replica]
		for word := range product {
			product[word] = a[word] ^ b[word] ^ up
		}
	}
	w.sum(w.products, 0, &w.spins, 1, out)
}

// measure adds a reading to a rung's tally. Its energies must be current.
func (w *worker) measure(r *rung) {
	if r.Past != nil && r.Tally.StartsBatch() {
		w.overlap(r.Spins, r.Past, 0, w.re)
		w.overlap(r.Spins, r.Past, 1, w.im)
		for lane := range r.Memory {
			r.Memory[lane] = float64(w.re[lane]*w.re[lane]) - float64(w.im[lane]*w.im[lane])
		}
		copy(r.Past, r.Spins)
	}
	reading := w.reading
	reading.Memory = r.Memory
	for replica, energies := range r.energies {
		for lane, energy := range energies {
			reading.Energy[replica][lane] = energy / r.temperature
		}
		w.sum(r.Spins, replica, &w.spins, 1, reading.Magnetisation[replica])
	}
	w.overlap(r.Spins, r.Spins, 1, reading.Overlap)
	w.sum(w.products, 0, &w.bonds, 1, reading.Link)
	clear(reading.Wave)
	for _, planes := range w.planes {
		re, im := w.re[:len(w.sums)], w.im[:len(w.sums)]
		clear(re)
		clear(im)
		for x, phase := range w.phases {
			w.sum(w.products, 0, &planes[x], 1, w.sums)
			for lane, sum := range w.sums {
				re[lane] += float64(phase[0] * sum)
				im[lane] += float64(phase[1] * sum)
			}
		}
		for lane := range re {
			reading.Wave[lane] += (float64(re[lane]*re[lane]) + float64(im[lane]*im[lane])) / float64(len(w.planes))
		}
	}
	r.Tally.Add(reading)
}

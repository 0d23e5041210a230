package cuts

import (
	"math"

	"github.com/spinglass/spinglass/groundstate/internal/search"
	"github.com/spinglass/spinglass/internal/rng"
)

const (
	// idleRounds is how many rounds a cut may outlast its multiplier.
	idleRounds = 1
	// A round has many cliques if it finds more than one for so many sites.
	sitesPerClique = 32
	// A window costs the square of its sites. Large ones pay where there are cliques, which reach far.
	smallWindow, largeWindow = 512, 1024
	// arcsPerThread is the least that searches must look at for each thread that they wake.
	arcsPerThread = 20_000
)

// round rounds the relaxation to a state, finds cuts that it violates, ascends, and fixes the bonds that it can.
func (w *worker) round() {
	w.forest.grow(w.graph, &w.ascent)
	w.work += workPerRound + workPerForest*int64(len(w.edges))
	w.offer(w.forest.spins)
	if !w.open() || w.stopped() {
		return
	}
	// Windows are quickest where most x are fractional, and cliques then abound. Elsewhere the violated cycles may be too long for a window.
	w.manyCliques = w.effort > 0 && w.without&cliques == 0 && w.searchWindows() > w.n/sitesPerClique
	if !w.manyCliques {
		w.searchCycles()
	}
	w.arrange()
	w.ascend()
	w.updateBound()
	if w.open() && w.ctx.Err() == nil {
		w.fix(false)
	}
}

func (w *worker) arrange() {
	w.arranger.arrange(&w.pool, len(w.edges), idleRounds)
	w.work += workPerArranging * int64(len(w.pool.literals))
}

// separator holds one thread's buffers for finding cuts.
type separator struct {
	cycles  cycleFinder
	cliques cliqueFinder
}

// finds are the outcome of one job.
type finds struct {
	pool
	work int64
}

// gather runs jobs that find cuts, and adds those while there is room. It takes them in order, so threads change nothing.
func (w *worker) gather(jobs, threads int, do func(e *separator, job int, found *pool) (work int64)) {
	const perWave = 64
	for len(w.separators) < threads {
		w.separators = append(w.separators, new(separator))
	}
	for first := 0; first < jobs && !w.stopped() && len(w.pool.literals) < w.memory.literals; first += perWave {
		wave := search.Resized(&w.finds, min(jobs-first, perWave))
		for i := range wave {
			wave[i].clear()
		}
		search.Each(w.ctx, threads, len(wave), func(thread, i int) {
			found := wave[i].pool // a copy, as neighbours share a cache line
			work := do(w.separators[thread], first+i, &found)
			wave[i] = finds{found, work}
		})
		for i := range wave {
			w.work += wave[i].work
			if len(w.pool.literals) < w.memory.literals {
				w.pool.add(&wave[i].pool)
			}
			wave[i].work = 0
		}
	}
}

// searchCycles looks from each doubtful bond. Each level of effort looks further, and penalises long cycles less.
func (w *worker) searchCycles() {
	const perJob, firstToll, arcsPerBond = 64, 32, 30
	doubtful := w.forest.doubtful
	limit := searchLimit{toll: max(int32(firstToll)>>(2*w.effort), 1)}
	limit.arcs = arcsPerBond << (2 * w.effort) * min(max(len(w.edges)/(len(doubtful)+1), 2), 64) // shared among the doubtful ones
	jobs := (len(doubtful) + perJob - 1) / perJob
	w.gather(jobs, min(w.threads, 1+len(doubtful)*limit.arcs/arcsPerThread), func(e *separator, job int, found *pool) (work int64) {
		for _, literal := range doubtful[job*perJob : min((job+1)*perJob, len(doubtful))] {
			work += workPerArc * int64(8+e.cycles.search(w.graph, &w.forest, &w.ascent, literal, limit, found))
		}
		return work
	})
}

// searchWindows looks for cycles and cliques, and returns how many cliques it found.
func (w *worker) searchWindows() int {
	if len(w.forest.doubtful) == 0 {
		return 0
	}
	seed, before := math.Float64bits(w.level), len(w.pool.cliques)
	size := smallWindow
	if w.manyCliques {
		size = largeWindow
	}
	windows := w.forest.windows(w.graph, size, rng.New(seed, "windows"))
	used, survey := w.pool.cliquesInUse(), quickSurvey
	if w.effort > 1 && w.reach() < 1 {
		survey = fineSurvey
	}
	w.gather(len(windows), min(w.threads, len(windows)), func(e *separator, job int, found *pool) (work int64) {
		e.cliques.origins = w.origins
		work = workPerStripe * int64(e.cliques.load(&w.forest, windows[job], survey))
		work += workPerHop * int64(e.cliques.cycles(found))
		return work + e.cliques.search(&w.ascent, used, rng.New(seed, "cliques", uint64(job)), found)
	})
	return len(w.pool.cliques) - before
}

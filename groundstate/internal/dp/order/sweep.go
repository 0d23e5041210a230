package order

// sweep tries the order that grows one region from root. The bag is then the
// region's front, so the next site is the one of the front that brings the
// fewest new ones into it. With layered set, when each would bring several, it
// is the oldest, which keeps the front at one distance from the root.
//
// From the corner of a grid the front is a diagonal, which has its full length
// only near the middle. A sweep takes linear time at any width.
func (s *search) sweep(root int32, layered bool) {
	// Marked sites are in the region or its front, and are listed in s.visits.
	// A site of the front has a count of its unmarked neighbours.
	const inside = -1
	s.stamp++
	s.try, s.visits = s.try[:0], s.visits[:0]
	s.queue.clear()
	touched := 0 // 1 once the apex is in the front
	join := func(v int32) {
		s.mark[v], s.visits = s.stamp, append(s.visits, v)
		fresh := int32(0)
		for _, u := range s.g.Neighbours(v) {
			switch {
			case u == s.apex:
			case s.mark[u] != s.stamp:
				fresh++
			case s.count[u] != inside:
				s.count[u]--
				s.queue.move(u, s.count[u])
			}
		}
		s.count[v] = fresh
		s.queue.push(v, fresh)
		s.work += 2 * workPerEnd * float64(s.g.Degree(v))
	}
	join(root)
	var score Score
	for oldest := 0; ; {
		v := s.queue.first()
		if layered && s.count[v] > 1 {
			for oldest < len(s.visits) && (s.count[s.visits[oldest]] == inside || s.g.Degree(s.visits[oldest]) > s.hub) {
				oldest++
			}
			if oldest < len(s.visits) {
				v = s.visits[oldest]
			}
		}
		s.queue.remove(v)
		s.count[v] = inside
		for _, u := range s.g.Neighbours(v) {
			if u == s.apex {
				touched = 1
			} else if s.mark[u] != s.stamp {
				join(u)
			}
		}
		if !s.proceed(v, len(s.visits)-len(s.try)-1+touched, &score) {
			return
		}
	}
}

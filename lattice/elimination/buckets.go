package elimination

import "math/bits"

// lastKey stands for every key from there up.
const lastKey = 63

// buckets is a priority queue of sites with small keys; equal keys leave in the
// order that they came. Each key has a ring: node k is the head of key k's, and
// node lastKey+1+v is site v.
type buckets struct {
	next, previous []int32
	used           uint64 // includes every key whose ring holds a site
}

func newBuckets(sites int) buckets {
	b := buckets{next: make([]int32, lastKey+1+sites), previous: make([]int32, lastKey+1+sites), used: 1<<(lastKey+1) - 1}
	b.clear()
	return b
}

func (b *buckets) clear() {
	for ; b.used != 0; b.used &= b.used - 1 {
		head := int32(bits.TrailingZeros64(b.used))
		b.next[head], b.previous[head] = head, head
	}
}

func (b *buckets) push(v, key int32) {
	node, head := lastKey+1+v, min(key, lastKey)
	tail := b.previous[head]
	b.next[tail], b.previous[node] = node, tail
	b.next[node], b.previous[head] = head, node
	b.used |= 1 << head
}

func (b *buckets) remove(v int32) {
	before, after := b.previous[lastKey+1+v], b.next[lastKey+1+v]
	b.next[before], b.previous[after] = after, before
}

func (b *buckets) move(v, key int32) {
	b.remove(v)
	b.push(v, key)
}

// first returns the site with the least key. The queue must not be empty.
func (b *buckets) first() int32 {
	for ; ; b.used &= b.used - 1 {
		if node := b.next[bits.TrailingZeros64(b.used)]; node > lastKey {
			return node - lastKey - 1
		}
	}
}

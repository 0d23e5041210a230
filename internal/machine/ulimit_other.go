//go:build !linux

package machine

import "math"

// underUlimit is no limit, since only Linux both enforces one and says how much of it is taken.
const underUlimit = math.MaxInt64

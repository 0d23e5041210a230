package fault

import (
	"slices"
	"strings"
)

// NearMiss returns the candidate that name is most likely a slip for, or "" if it is close to none.
func NearMiss(name string, candidates []string) string {
	const longestCompared = 64
	typed := spelling(name)
	typed = typed[:min(len(typed), longestCompared)]
	nearest, least := "", 0
	for _, candidate := range candidates {
		meant := spelling(candidate)
		if d := editDistance(typed, meant); isSlip(typed, meant, d) && (nearest == "" || d < least) {
			nearest, least = candidate, d
		}
	}
	return nearest
}

func spelling(name string) []rune {
	return []rune(strings.ReplaceAll(strings.ToLower(name), "-", "_"))
}

// isSlip allows a typing error or two, fewer in a short name; another ending; and a part for the whole.
func isSlip(typed, meant []rune, distance int) bool {
	shared := 0
	for shared < min(len(typed), len(meant)) && typed[shared] == meant[shared] {
		shared++
	}
	return distance <= min(4*max(len(typed), len(meant))/5, 6) ||
		shared >= 3 && (distance <= 5 || shared == len(typed)) ||
		shared >= 5 && shared == len(meant) ||
		len(typed) >= 4 && slices.Contains(strings.Split(string(meant), "_"), string(typed))
}

// editDistance counts insertions, deletions and swaps of neighbours as 2 and
// substitutions as 3, so that a truncated name is nearer than an unrelated short one.
func editDistance(a, b []rune) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = 2 * (i + j)
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = min(d[i-1][j]+2, d[i][j-1]+2, d[i-1][j-1]+3)
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], d[i-2][j-2]+2)
				}
			}
		}
	}
	return d[len(a)][len(b)]
}

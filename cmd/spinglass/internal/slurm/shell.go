package slurm

import (
	"regexp"
	"strings"

	"github.com/spinglass/spinglass/internal/fault"
)

var (
	unsafeInShell = regexp.MustCompile(`^$|[^\w./=:%,+@-]`)
	shellPiece    = regexp.MustCompile(`(?s)'[^']*'|"[^"]*"|\\.|[^\s'"\\]+`)
	shellWord     = regexp.MustCompile(`(?:` + shellPiece.String() + `)+`)
)

// Quote writes a word so that a shell takes it as it is.
func Quote(word string) string {
	if !unsafeInShell.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// Join writes words as a command line.
func Join(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = Quote(word)
	}
	return strings.Join(quoted, " ")
}

// Split undoes [Join]. It knows quotes and backslashes, and expands nothing.
func Split(line string) ([]string, error) {
	if strings.TrimSpace(shellWord.ReplaceAllString(line, "")) != "" {
		return nil, fault.Inputf("a quote is left open in %q: close it", line)
	}
	words := shellWord.FindAllString(line, -1)
	for i, word := range words {
		words[i] = shellPiece.ReplaceAllStringFunc(word, func(piece string) string {
			switch piece[0] {
			case '\'', '"':
				return piece[1 : len(piece)-1]
			case '\\':
				return piece[1:]
			}
			return piece
		})
	}
	return words, nil
}

package progress

import (
	"strings"
	"testing"
	"time"
)

func TestALogGetsOccasionalPlainLines(t *testing.T) {
	var log strings.Builder
	m := New(&log)
	const day = 24 * time.Hour
	for elapsed := time.Duration(0); elapsed < day; elapsed += time.Second {
		m.showAt(elapsed, elapsed.Seconds()/day.Seconds(), "some")
	}
	m.Clear()
	lines := strings.Split(log.String(), "\n")
	if len(lines) < 40 || len(lines) > 80 || lines[0] != "  0% after 5 s: some, about 24 h left" || strings.ContainsAny(log.String(), "\r\x1b") {
		t.Errorf("a day gives %d lines, the first %q", len(lines), lines[0])
	}
}

func TestDuration(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "0 µs", 4.56e-6: "4.6 µs", 9.996e-4: "1 ms", 0.25: "250 ms", 9.96: "10 s", 99.6: "1.7 min", 7200: "2 h", 3 * 86400: "3 days", 1e9: "31.7 years",
	} {
		if got := Duration(seconds); got != want {
			t.Errorf("%v: got %s, want %s", seconds, got, want)
		}
	}
}

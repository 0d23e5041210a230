// Package progress shows how a long job goes: as a bar on a terminal, and as
// occasional plain lines in a log.
package progress

import (
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	steps = 1000
	// A log gets lines ever further apart, so that days of work fill a page or two.
	firstLine   = 5 * time.Second
	longestWait = 30 * time.Minute
)

// Meter shows the progress of one job.
type Meter struct {
	out   io.Writer
	bar   *progressbar.ProgressBar // nil in a log
	start time.Time
	due   time.Duration
}

// New starts a meter.
func New(out io.Writer) *Meter {
	m := &Meter{out: out, start: time.Now(), due: firstLine}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		m.bar = progressbar.NewOptions(steps,
			progressbar.OptionSetWriter(out),
			progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(),
		)
	}
	return m
}

// Show reports the share of the cost that is done, with a few words.
func (m *Meter) Show(share float64, text string) { m.showAt(time.Since(m.start), share, text) }

func (m *Meter) showAt(elapsed time.Duration, share float64, text string) {
	if 0 < share && share < 1 && elapsed >= time.Second {
		text += ", about " + Duration(max(1, math.Round(elapsed.Seconds()*(1-share)/share))) + " left"
	}
	switch {
	case m.bar != nil:
		m.bar.Describe(text)
		_ = m.bar.Set(min(int(share*steps), steps-1)) // a full bar would stop redrawing
	case elapsed >= m.due:
		fmt.Fprintf(m.out, "%3d%% after %s: %s\n", int(100*share), Duration(elapsed.Seconds()), text)
		m.due = elapsed + min(elapsed/2+firstLine, longestWait)
	}
}

// Clear takes the bar off its line, for other text to go there.
func (m *Meter) Clear() {
	if m.bar != nil {
		_ = m.bar.Clear() // a terminal that is gone needs no clearing
	}
}

// Unit returns the unit of time that suits a number of seconds, and its size.
func Unit(seconds float64) (name string, size float64) {
	for _, unit := range []struct {
		name          string
		size, largest float64
	}{{"µs", 1e-6, 999.5}, {"ms", 1e-3, 999.5}, {"s", 1, 99.5}, {"min", 60, 99.5}, {"h", 3600, 47.5}, {"days", 86400, 730}} {
		if seconds/unit.size < unit.largest {
			return unit.name, unit.size
		}
	}
	return "years", 365.25 * 86400
}

// Duration writes seconds to two or three digits, in the unit that suits them.
func Duration(seconds float64) string {
	name, size := Unit(seconds)
	switch amount := seconds / size; {
	case name == "years":
		return fmt.Sprintf("%.3g %s", amount, name)
	case amount < 9.95:
		return fmt.Sprintf("%.2g %s", amount, name)
	default:
		return fmt.Sprintf("%.0f %s", amount, name)
	}
}

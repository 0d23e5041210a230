package layout

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func column(heading, cells string, captioned bool) Column {
	c := Column{Heading: heading, Cells: strings.Split(cells, ",")}
	if captioned {
		c.Caption = func(cell string) string { return heading + " " + cell }
	}
	return c
}

var sample = Table{
	Keys: []Column{column("size", "8,8,8,16,16,16", true), column("solver", "a,b,漢字,a,b,漢字", true)},
	Values: []Column{
		column("samples", "5,5,5,5,5,5", true), column("empty", ",,,,,", false),
		column("energy", "-1.1,-1.2,-1.3,-1.4,-1.5,-1.6", false), column("broken_bonds", "0.1,0.2,0.3,0.4,0.5,0.6", false),
	},
}

func TestTablesGiveWayStepByStep(t *testing.T) {
	for width, want := range map[int]string{
		43: "size  solver  samples  energy  broken_bonds\n8     a       5        -1.1    0.1\n",
		42: "                               broken_\nsize  solver  samples  energy  bonds\n",
		29: "In every row: samples 5.\n                      broken_\nsize  solver  energy  bonds\n8     a       -1.1    0.1\n",
		28: "solver  energy  bonds\n\nsize 8:\na       -1.1    0.1\nb       -1.2    0.2\n漢字    -1.3    0.3\n\nsize 16:\n",
		22: "16    漢字    -1.6\n\n              broken_\nsize  solver  bonds\n",
	} {
		if got := sample.Fit(width); !strings.Contains(got, want) {
			t.Errorf("in %d columns:\n%s\nwant in it:\n%s", width, got, want)
		}
	}
}

func TestTablesFitAndLoseNoValue(t *testing.T) {
	table := Table{Keys: []Column{{Heading: "instance"}}, Values: sample.Values}
	for i := range 6 {
		table.Keys[0].Cells = append(table.Keys[0].Cells, fmt.Sprintf("%s/set%d/graph\x1b.txt", strings.Repeat("deep/", 20), i))
	}
	for width := leastWidth; width < 170; width++ {
		text := table.Fit(width)
		if widest(strings.Split(text, "\n")) > width || strings.Contains(text, "\x1b") {
			t.Fatalf("in %d columns:\n%s", width, text)
		}
		for i := range 6 {
			for _, c := range table.Values[2:] {
				if !slices.ContainsFunc(strings.Split(text, "\n"), func(line string) bool {
					return strings.Contains(line, fmt.Sprintf("set%d/", i)) && strings.Contains(line, c.Cells[i])
				}) {
					t.Fatalf("in %d columns, row %d lacks %s:\n%s", width, i, c.Heading, text)
				}
			}
		}
	}
}

func TestWrapAndAlign(t *testing.T) {
	if got, want := Wrap("H = −Σ J and unbreakable-word ends at x = 12", 12, 2), "H = −Σ J and\n  unbreakable-word\n  ends at\n  x = 12\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	path := strings.Repeat("/long", 10)
	got := Align([][]string{{"a", path}, {"name", "a summary that goes on past the end of the line"}}, 40)
	if want := "a     " + path + "\nname  a summary that goes on past the\n      end of the line\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAlignWrapsALongFirstColumn(t *testing.T) {
	got := Align([][]string{{"point", "done", "left"}, {"cubic size=3 site_dilution=0.2, gaussian field=0.1", "92", "0"}}, 44)
	if want := "point                             done  left\ncubic size=3 site_dilution=0.2,   92    0\n  gaussian field=0.1\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReflow(t *testing.T) {
	const kept = "Short lines\nstay so.\n\n  spinglass run a-command-that-is-longer-than-the-line --out there\n\n"
	got := Reflow(kept+"A paragraph in which the first line is too long\nflows.\n\n  -o F   a meaning that goes on past the end of the line\n", 40)
	if want := kept + "A paragraph in which the first line is\ntoo long flows.\n\n  -o F   a meaning that goes on past the\n         end of the line\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCaptionsKeepTheOrderOfTheirColumns(t *testing.T) {
	table := Table{Keys: []Column{
		column("lattice", "a,a,a,b,b,b,c,c,c", true), column("site_dilution", "0,0,0,0,0,0,1,1,1", true), column("solver", "x,y,z,x,y,z,x,y,z", true),
	}, Values: []Column{column("energy", "1,2,3,4,5,6,7,8,9", false), column("magnetisation", "1,2,3,4,5,6,7,8,9", false)}}
	if got := table.Fit(30); !strings.Contains(got, "lattice a, site_dilution 0:") {
		t.Error(got)
	}
}

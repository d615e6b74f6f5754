package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestStylesKeepNamesAsText(t *testing.T) {
	table := Table{
		Columns: []Column{{Title: "Class"}, {Title: "Gap %", Numeric: true}},
		Rows: []Row{
			{Cells: []string{"=a|<b>_\x1b", "-1"}},
			{Cells: []string{"[x]--&", ""}},
			{Cells: []string{"all", "10"}, Total: true},
		},
	}
	for style, want := range map[Style]string{
		Text: `Class        Gap %
------------------
=a|<b>_\x1b     -1
[x]--&
------------------
all             10
`,
		CSV: "Class,Gap %\n'=a|<b>_\\x1b,-1\n[x]--&,\nall,10\n",
		Markdown: `| Class            |  Gap % |
| ---------------- | -----: |
| =a\|\<b\>\_\\x1b |     -1 |
| \[x\]--\&        |        |
| **all**          | **10** |
`,
		LaTeX: `\begin{tabular}{lr} \hline Class & Gap \% \\ \hline
=a\textbar{}\textless{}b\textgreater{}\_\textbackslash{}x1b & -1 \\ {[}x]-{}-\& & \\ \hline
all & 10 \\ \hline \end{tabular}`,
	} {
		var b strings.Builder
		if err := table.Write(&b, style); err != nil {
			t.Fatal(err)
		}
		sameWords := slices.Equal(strings.Fields(b.String()), strings.Fields(want))
		if !sameWords || (style != LaTeX && b.String() != want) {
			t.Errorf("%s:\n%s\nwant:\n%s", style, b.String(), want)
		}
	}
}

func TestGroupOf(t *testing.T) {
	for name, want := range map[string]Group{
		"cl07_100_03":               {"cl07", "100"},
		"mpv1_050_01":               {"mpv1", "50"},
		"genplanted-100-f90_020_01": {"genplanted-100-f90", "20"},
		"kitchen~3fa2b1c0":          {"kitchen", ""},
		"stdin:12":                  {"stdin", ""},
		"r2d_n13_w02_1":             {"r2d", "13"},
		"ep3d-20-C-C-50":            {"ep3d", "20"},
		"strip-ngcut01":             {"strip-ngcut", ""},
		"squares14_in_32":           {"squares", ""},
		"E00N10":                    {"E", ""},
		"C1_1":                      {"C1", ""},
		"thpack9#12":                {"thpack9", ""},
		"kitchen":                   {"kitchen", ""},
		"12":                        {"12", ""},
		"_":                         {"_", ""},
		"":                          {"", ""},
	} {
		if got := GroupOf(name); got != want {
			t.Errorf("GroupOf(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestSectionsAreInNaturalOrderWithTotals(t *testing.T) {
	got := fmt.Sprint(Sections([]string{"c10_020_1", "c2_100_1", "c2_020_1", "c2_100_2"}))
	want := "[{{c2 20} [2] false} {{c2 100} [1 3] false} {{c2 all} [2 1 3] true} " +
		"{{c10 20} [0] false} {{all } [2 1 3 0] true}]"
	if got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

package escape

import "testing"

func TestPrintableAndMarkup(t *testing.T) {
	for _, c := range []struct{ text, printable, markup string }{
		{"Tür 棚", "Tür 棚", "Tür 棚"},
		{"a\x1b[2J\n\u202e", `a\x1b[2J\n\u202e`, `a\x1b[2J\n\u202e`},
		{`<a b="c">&'`, `<a b="c">&'`, "&lt;a b=&#34;c&#34;&gt;&amp;&#39;"},
		{"\xff\uffff", "\ufffd\uffff", "\ufffd\ufffd"},
	} {
		if got := Printable(c.text); got != c.printable {
			t.Errorf("Printable(%q) = %q", c.text, got)
		}
		if got := Markup(c.text); got != c.markup {
			t.Errorf("Markup(%q) = %q", c.text, got)
		}
	}
}

func TestIsFormula(t *testing.T) {
	if !IsFormula(" =1") {
		t.Error("a space hides a formula")
	}
	for text, want := range map[string]bool{"=1": true, "+A1": true, "-2": true, "@x": true, "＝1": true, "": false, "a=1": false} {
		if IsFormula(text) != want {
			t.Errorf("IsFormula(%q) = %v", text, !want)
		}
	}
}

package picture

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/opp/opp/internal/view"
	"github.com/opp/opp/solver"
)

// browser is one tab of a headless Chromium.
type browser struct {
	*testing.T
	ctx context.Context
}

// startBrowser finds Chromium through OPP_CHROMIUM or on the PATH, and skips the test without it.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	path := os.Getenv("OPP_CHROMIUM")
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		found, _ := exec.LookPath(name)
		path = cmp.Or(path, found)
	}
	if path == "" || testing.Short() {
		t.Skip("this test needs Chromium on the PATH or in OPP_CHROMIUM, and no -short")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WindowSize(1100, 1000),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium will not start as root without it
	}
	ctx, cancel := context.WithTimeout(t.Context(), 4*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// text returns the value of an expression, once the page has drawn what is pending.
func (b browser) text(expression string) string {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](
		"new Promise(requestAnimationFrame).then(() => String("+expression+"))", chromedp.EvalAwaitPromise))
	if err != nil {
		b.Fatal(err)
	}
	return value
}

func (b browser) expect(expression, want string) {
	b.Helper()
	if got := b.text(expression); got != want {
		b.Errorf("%s is %q, want %q", expression, got, want)
	}
}

// drawing returns a digest of the canvas.
func (b browser) drawing() string {
	b.Helper()
	return b.text(`new Uint32Array(view.getContext("2d").getImageData(0, 0, view.width, view.height).data.buffer).reduce((h, x) => (h * 31 + x) | 0)`)
}

// drag moves the mouse this far across the canvas, with the button down.
func (b browser) drag(right float64) {
	b.Helper()
	b.do(chromedp.DragAndDropXY(300, 500, 300+right, 500, 2))
}

func (b browser) open(name string, write func(io.Writer, view.Solution) error, s view.Solution) {
	b.Helper()
	var page bytes.Buffer
	path := filepath.Join(b.TempDir(), name)
	if err := cmp.Or(write(&page, s), os.WriteFile(path, page.Bytes(), 0o600)); err != nil {
		b.Fatal(err)
	}
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()))
}

// keep saves a screenshot among the test's artifacts, which go test -artifacts keeps.
func (b browser) keep(name string) {
	b.Helper()
	b.text("0")
	image, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	if err == nil {
		err = os.WriteFile(filepath.Join(b.ArtifactDir(), name+".png"), image, 0o600)
	}
	if err != nil {
		b.Fatal(err)
	}
}

func TestInBrowser(t *testing.T) {
	ctx := startBrowser(t)
	messages := chromedp.Console(ctx)
	for name, test := range map[string]func(browser){
		"step and turn": stepAndTurn, "occlusion": occlusion, "hostile names": hostile, "flat": flatPage, "no packing": noPacking,
		"cuts": stepThroughCuts, "any font": labelsStayInside, "print": printsOnePatternToAPage,
	} {
		t.Run(name, func(t *testing.T) { test(browser{t, ctx}) })
	}
	// A request for the network would be refused by the page's policy, and so be logged too.
	browser{t, ctx}.text(`console.log("end")`)
	for message, err := range messages {
		if err != nil || message.Text == "end" {
			break
		}
		if !strings.Contains(message.Text, "willReadFrequently") { // the test's own reading of the canvas
			t.Errorf("the console says: %v", message)
		}
	}
}

func stepAndTurn(b browser) {
	s := planted(b.T, []int64{120, 80, 90}, 12, 2, []string{"crate", "drum", "carton"})
	b.open("load.html", HTML, s)
	full := b.drawing()
	b.keep("full")
	b.drag(150)
	if b.drawing() == full {
		b.Error("dragging did not turn the load")
	}
	b.keep("turned")
	b.do(chromedp.Click(chromedp.ID("reset")))
	if b.drawing() != full {
		b.Error("Reset view did not bring the first view back")
	}

	b.do(chromedp.KeyEvent(strings.Repeat(kb.ArrowLeft, 13)))
	b.expect("now.textContent", "Empty.")
	for n, p := range s.Plan().Patterns[0].Placements[:4] {
		before := b.drawing()
		b.do(chromedp.Click(chromedp.ID("next")))
		b.expect("now.textContent", fmt.Sprintf("Box %d of 12 is %s", n+1, describe(s, p)))
		if b.drawing() == before {
			b.Errorf("step %d drew nothing new", n+1)
		}
	}
	b.keep("stepped")
	b.do(chromedp.Click(chromedp.ID("back")))
	b.expect("step.value", "3")
	b.do(chromedp.Click(chromedp.ID("play")))
	for b.text("play.textContent") == "Pause" && b.text("step.value") == "3" {
		time.Sleep(50 * time.Millisecond)
	}
	b.do(chromedp.Click(chromedp.ID("play")))
	b.expect("[play.textContent, step.value > 3]", "Play,true")

	b.do(chromedp.SendKeys(chromedp.ID("bin"), kb.ArrowDown))
	b.expect("[bin.selectedIndex, step.value]", "1,12")
	if b.drawing() == full {
		b.Error("the second bin looks like the first")
	}
}

// Of two slabs that fill a cube, the pointer must find the one that faces the viewer.
func occlusion(b browser) {
	slab := []int64{10, 5, 10}
	b.open("slabs.html", HTML, view.Solution{
		Instance: solver.Instance{Container: []int64{10, 10, 10}, Boxes: []solver.Box{{ID: "rear", Size: slab}, {ID: "fore", Size: slab}}},
		Result: solver.Result{Status: solver.Feasible, Placements: []solver.Placement{
			{Box: 0, Position: []int64{0, 0, 0}, Size: slab}, {Box: 1, Position: []int64{0, 5, 0}, Size: slab},
		}},
	})
	for _, want := range []string{"fore: 10 × 5 × 10 at 0, 5, 0", "rear: 10 × 5 × 10 at 0, 0, 0"} {
		b.text("0")
		b.do(chromedp.Click(chromedp.ID("view")), chromedp.MouseEvent(chromedp.MouseMoved, 550, 450))
		b.expect("hint.textContent", want)
		b.drag(471) // half a turn
	}
}

func hostile(b browser) {
	s := planted(b.T, []int64{120, 80, 90}, len(hostileNames()), 1, hostileNames())
	b.open("hostile.html", HTML, s)
	b.keep("page")
	placements := s.Plan().Patterns[0].Placements
	for n := len(placements) - 1; n > 0; n-- {
		b.do(chromedp.KeyEvent(kb.ArrowLeft))
		b.expect("now.textContent", fmt.Sprintf("Box %d of %d is %s", n, len(placements), describe(s, placements[n-1])))
	}
	b.expect("document.title", hostileNames()[0])
	b.expect(`[window.hacked, document.scripts.length, document.querySelectorAll("img,[onload],[onerror]").length]`, ",2,0")
	b.open("hostile.svg", SVG, s)
	b.expect(`[window.hacked, document.querySelectorAll("script,img,parsererror").length, document.querySelectorAll(".panel").length]`, ",0,4")
	b.keep("sheet")
}

func flatPage(b browser) {
	for _, container := range [][]int64{{600}, {244, 122}} {
		b.open("flat.html", HTML, planted(b.T, container, 9, 3, []string{"side", "shelf"}))
		full := b.drawing()
		b.keep(fmt.Sprint(len(container), "d"))
		b.do(chromedp.Click(chromedp.ID("back")))
		if b.drawing() == full {
			b.Errorf("%v: a step back drew nothing new", container)
		}
		b.expect(`document.querySelectorAll("#sheets .panel").length`, "3")
	}
}

func noPacking(b browser) {
	b.open("none.html", HTML, view.Solution{Instance: solver.Instance{Container: []int64{3, 3, 3}}, Result: solver.Result{Status: solver.Unknown}})
	b.expect(`[viewer.hidden, document.querySelector("strong").textContent.slice(0, 7)]`, "true,Unknown")
}

func stepThroughCuts(b browser) {
	s := cutList()
	b.open("cuts.html", HTML, s)
	b.expect("[bin.length, step.max, now.textContent]", "2,2,Step back, or press Play, to see the cuts in sawing order.")
	full := b.drawing()
	b.do(chromedp.Click(chromedp.ID("back")))
	b.expect("now.textContent", "Cut 1 of 2, "+s.DescribeCut(s.Result.Cuts[0]))
	if b.drawing() == full {
		b.Error("a step back drew nothing new")
	}
	b.keep("cut")
}

// The fonts are made wider than any real one, by spacing their letters.
func labelsStayInside(b browser) {
	names := []string{"iiiiiiiiiiii", "WWW door", "Полка широкая", "棚板棚板", "drawer front, left"}
	b.open("labels.html", HTML, planted(b.T, []int64{244, 122}, 25, 1, names))
	const outside = `[...document.querySelectorAll(".labels text")].filter((text) => {
		const t = text.getBoundingClientRect();
		return ![...document.querySelectorAll(".box")].map((box) => box.getBoundingClientRect()).some((r) =>
			r.left <= t.left + 1 && t.right <= r.right + 1 && r.top <= t.top + 1 && t.bottom <= r.bottom + 1);
	}).map((text) => text.textContent)`
	b.expect(`document.querySelectorAll(".labels text").length > 25`, "true")
	for _, font := range []string{"font-family: sans-serif", "font-family: serif; font-weight: bold", "font-family: monospace; letter-spacing: 0.3em"} {
		b.text(`document.querySelector(".labels").style = "` + font + `"`)
		b.expect(outside, "")
	}
}

func printsOnePatternToAPage(b browser) {
	for want, s := range map[int]view.Solution{1: planted(b.T, []int64{244, 122}, 9, 1, []string{"side"}), 1 + 2: cutList(), 1 + 3: manyCuts()} {
		b.open("print.html", HTML, s)
		pdf, err := chromedp.Run(b.ctx, chromedp.PrintToPDF())
		if err != nil {
			b.Fatal(err)
		}
		if pages := bytes.Count(pdf, []byte("/Type /Page\n")); pages != want {
			b.Errorf("%d pages are printed, want %d", pages, want)
		}
	}
}

// manyCuts is three unlike sheets that are each ripped into 80 strips.
func manyCuts() view.Solution {
	s := view.Solution{Axes: []string{"length", "width"}, Instance: solver.Instance{Problem: solver.Bins, Container: []int64{2800, 2070}}}
	for bin := range 3 {
		size := []int64{int64(30 + bin), 2070}
		s.Instance.Boxes = append(s.Instance.Boxes, solver.Box{ID: "drawer side", Size: size, Count: 80})
		for k := range int64(80) {
			at := []int64{k * size[0], 0}
			s.Result.Placements = append(s.Result.Placements, solver.Placement{Box: bin, Bin: bin, Position: at, Size: size})
			s.Result.Cuts = append(s.Result.Cuts, solver.Cut{Piece: solver.Piece{Bin: bin, Position: at, Size: []int64{2800 - at[0], 2070}}, At: at[0] + size[0], Stage: 1})
		}
	}
	return s
}

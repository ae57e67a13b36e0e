package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/keepout-eda/keepout/internal/browser"
	"github.com/keepout-eda/keepout/internal/shared"
)

// TestBrowserReview uses the HTML report as a reviewer does, each step in a fresh copy of the samples.
func TestBrowserReview(t *testing.T) {
	browser.Each(t, func(t *testing.T, p *browser.Page) {
		for _, step := range []struct {
			name string
			run  func(*testing.T, *browser.Page)
		}{
			{"waivers", waiverRoundTrip}, {"narrow window", narrowWindow}, {"print", printing}, {"list", listAndLinks},
			{"picture", askingThePicture}, {"layers", hiddenLayers}, {"planar", planarNets}, {"diff", beforeAndAfter},
			{"density and tracks", densityAndTracks},
		} {
			t.Run(step.name, func(t *testing.T) {
				t.Chdir(t.TempDir())
				require.NoError(t, os.CopyFS(".", os.DirFS(filepath.Join(shared.Root(), "testdata", "sample"))))
				step.run(t, p.For(t))
			})
		}
	})
}

const (
	checkChip = "check chip.def --lef chip.lef -o r.html"
	// These are rows of its report.
	overMemory, cutNet, tooNear = `.row[data-kind="error obstacle"]`, `.row[data-kind="error open"]`, `.row[data-kind="error spacing"]`
	// These are the first two colours of nets, and that of errors.
	blue, orange, red = "b > r + 90 && b > g + 40", "r > 220 && g > 140 && b < 110", "r > 180 && g < 80 && b < 80"
)

// summaryOf runs a command, which must end with a status, and returns what it printed.
func summaryOf(t *testing.T, status int, command string) string {
	t.Helper()
	var output bytes.Buffer
	got := (&app{stdin: strings.NewReader(""), stdout: &output, stderr: &output}).run(t.Context(), strings.Fields(command))
	require.Equal(t, status, got, output.String())
	return output.String()
}

func waiverRoundTrip(t *testing.T, p *browser.Page) {
	const reason = `=agreed, "for now"; café`
	require.NoError(t, os.WriteFile("old.csv", []byte("rule,net,reason\nobstacle,y,the vendor allows it\nshort,gone,long ago\n"), 0o600))
	summaryOf(t, 1, checkChip+" --waivers old.csv")
	p.Open("r.html", "", 1300)
	assert.Contains(t, p.Text("header .stale"), "old.csv:3")
	assert.Empty(t, p.Text(".decisions"))
	for _, row := range []string{cutNet, tooNear} {
		p.Click(row + " a")
		p.Type("a" + reason + browser.Enter)
	}
	p.Type("a")
	assert.Contains(t, p.Text(tooNear+" .decision"), "accepted", "the key that accepts does not undo")
	p.Click(tooNear + " .undo")
	p.Click(".cause.warning .accept")
	p.Type("stubs" + browser.Enter)

	p.Open("r.html", "", 1300)
	assert.Equal(t, "You accepted 3 violations. That leaves 1 error in this list.", p.Text(".decisions output"))
	assert.Contains(t, p.Text(".decisions"), "--waivers waivers.csv")
	p.Click("[data-action=download]")
	p.Downloaded("waivers.csv")
	summary := summaryOf(t, 1, checkChip+" --waivers waivers.csv")
	assert.Contains(t, summary, "(1 error, 4 waived)")
	assert.NotContains(t, summary, "stale")

	// The next report has them as its own waivers, and one can be withdrawn there.
	p.Open("r.html", "", 1300)
	assert.Empty(t, p.Text(".decisions"))
	assert.Equal(t, "waived: "+reason, p.Text(`.row[data-kind="waived open"] em`))
	p.Click(tooNear + " a")
	p.Type("a" + "fine" + browser.Enter)
	p.Click(".cause .undo")
	p.Click("[data-action=download]")
	p.Downloaded("waivers.csv")
	assert.Contains(t, summaryOf(t, 0, checkChip+" --waivers waivers.csv"), "2 warnings, 3 waived")
	p.Eval("localStorage.clear()")
}

func narrowWindow(t *testing.T, p *browser.Page) {
	summaryOf(t, 1, checkChip)
	// A checksum is too long for any line.
	const brokenWords = `$$(":is(h1, button, dt, dd, label span, .verdict *, .row *, .focus span, .tally *)").flatMap((e) => [...e.childNodes]).filter((n) => n instanceof Text)
		.flatMap((text) => [...text.data.matchAll(/\b\w{2,30}\b/g)].filter((word) => {
			const range = new Range();
			range.setStart(text, word.index);
			range.setEnd(text, word.index + word[0].length);
			return new Set([...range.getClientRects()].filter((box) => box.width > 0).map((box) => box.top)).size > 1;
		}))`
	for _, width := range []int{720, 390} {
		p.Open("r.html", "", width)
		p.Click(".cause .row:last-child a")
		for selector, least := range map[string]float64{".after canvas": 250, ".row[aria-current]": 40} {
			box := p.Numbers(`((b) => [b.top, b.bottom, b.left, b.right])($("` + selector + `").getBoundingClientRect())`)
			assert.True(t, box[0] >= 0 && box[1] <= 801 && box[1]-box[0] > least && box[2] >= 0 && box[3] <= float64(width), "%s is at %v", selector, box)
		}
		assert.Equal(t, "true", p.Eval(`$(".row[aria-current]").getBoundingClientRect().top >= $(".stage").getBoundingClientRect().bottom - 1`))
		assert.Greater(t, p.Pixels(blue), 1000)
		p.Click("[data-action=key]")
		assert.Contains(t, p.Text(".toggles span"), "m1|v1|m2")
		assert.Empty(t, p.Eval(brokenWords))
		assert.LessOrEqual(t, p.Numbers("document.documentElement.scrollWidth")[0], float64(width))
	}
}

// poppler runs one of Poppler's programs.
func poppler(t *testing.T, command string) string {
	t.Helper()
	words := strings.Fields(command)
	output, err := exec.CommandContext(t.Context(), words[0], words[1:]...).Output()
	require.NoError(t, err)
	return string(output)
}

func printing(t *testing.T, p *browser.Page) {
	// So many violations are folded on the screen, and laid out only when in sight.
	const nets = 320
	design := "kind,net,x1,y1\n"
	for i := range 2 * nets {
		design += "pin,n" + strconv.Itoa(i/2) + "," + strconv.Itoa(i%40) + "," + strconv.Itoa(i/40) + "\n"
	}
	require.NoError(t, os.WriteFile("opens.csv", []byte(design), 0o600))
	summaryOf(t, 1, "check opens.csv -o r.html")
	p.Open("r.html", "", 1300)
	ids := strings.Split(p.Eval(`$$(".row").map((row) => row.dataset.id)`), ",")
	require.Len(t, ids, nets)
	p.Fill(".filter", "n319")
	for _, orientation := range []string{"landscape", "portrait"} {
		require.NoError(t, os.WriteFile("p.pdf", p.Print(orientation), 0o600))
		text := poppler(t, "pdftotext p.pdf -")
		for _, want := range append(ids, "VIOLATIONS", "pins") {
			require.Contains(t, text, want, orientation)
		}
		assert.NotRegexp(t, "Accept|Ruler|Show all|Filter", text)
		// The picture's row has its size in pixels, and ends in x-ppi, y-ppi, bytes and ratio.
		ppi := regexp.MustCompile(`(?m)image +2000 +1000 .* (\d+) +(\d+) +\S+ +\S+$`).FindStringSubmatch(poppler(t, "pdfimages -list -l 1 p.pdf"))
		require.NotNil(t, ppi, "the first page has the picture")
		assert.Equal(t, ppi[1], ppi[2], "%s is stretched", orientation)
	}
	assert.Equal(t, "1 of 320 violations", p.Text(".count"), "the filter is back")
}

func listAndLinks(t *testing.T, p *browser.Page) {
	summaryOf(t, 1, checkChip)
	p.Open("r.html", "", 1300)
	allMarkers := p.Pixels(red)
	for words, count := range map[string]string{"m3": "2 of 5", "M3 spacing": "1 of 5", "chip.def": "0 of 5"} {
		p.Fill(".filter", words)
		assert.Equal(t, count+" violations", p.Text(".count"), words)
		assert.Less(t, p.Pixels(red), allMarkers, "the markers follow")
	}
	p.Fill(".filter", "m3"+browser.Down)
	assert.Equal(t, "obstacle", p.Text("[aria-current] strong"))
	p.Click(overMemory + " a")
	p.Type("n")
	assert.Equal(t, "spacing", p.Text("[aria-current] strong"))
	near := p.Eval("location.hash.slice(1)")
	p.Click(tooNear + " .id")
	assert.Equal(t, near, "d1/"+p.Eval("getSelection()"))
	p.Type("p")
	over := p.Eval("location.hash.slice(1)")

	p.Click(".listings summary")
	p.Click(".listings th:nth-child(2) button")
	assert.IsNonIncreasing(t, p.Numbers(`[...$("tbody").rows].map((row) => row.cells[1].textContent)`))
	p.Click(".listings th:nth-child(2) button")
	assert.IsIncreasing(t, p.Numbers(`[...$("tbody").rows].map((row) => row.cells[1].textContent)`))

	summaryOf(t, 1, "check revised.def --lef chip.lef -o r.html")
	p.Open("r.html", over, 1300)
	assert.Equal(t, "obstacle", p.Text("[aria-current] strong"))
	p.Open("r.html", near, 1300)
	assert.Contains(t, p.Text(".notice"), "This report has no violation "+strings.TrimPrefix(near, "d1/"))
}

func askingThePicture(t *testing.T, p *browser.Page) {
	def, err := os.ReadFile("chip.def")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile("chip.def", bytes.Replace(def, []byte("- n1 "), []byte(`- alu.a$in\[1\] `), 1), 0o600))
	summaryOf(t, 1, checkChip)
	p.Open("r.html", "", 1300)
	p.Fill(".search", "alu.a$in[1]"+browser.Enter)
	assert.Equal(t, "net alu.a$in[1], length 4 um", p.Text(".focus"))
	p.Fill(".search", "U5"+browser.Enter)
	assert.Equal(t, "cell u5", p.Text(".focus"))
	p.Fill(".search", "25, 19"+browser.Enter)
	p.ClickPicture(0, 0)
	assert.Equal(t, "net y: pin Y of cell u6 (INV) on m1|net y: metal on m2|net y: via cut on v1|net y: metal on m1|cell u6 (INV)", p.Text(".hits li"))

	p.Click(overMemory + " a")
	assert.Equal(t, "net y on m3|cell ram|its obstruction on m3", p.Text(".focus > *"))
	middle := p.Position(0)
	p.ClickPicture(0, 60)
	assert.Contains(t, p.Text(".hits"), "obstruction of cell ram (RAM) on m3")
	assert.Equal(t, "obstacle", p.Text("[aria-current] strong"), "a click on the picture keeps the choice")
	p.Drag(150)
	p.Click(overMemory + " a")
	assert.Equal(t, middle, p.Position(0), "a click on the chosen row returns to it")

	// The gap is 0.2 um high, and the ruler snaps to its edges.
	p.Click(tooNear + " a")
	half := 0.1 / ((p.Position(100)[0] - p.Position(0)[0]) / 100)
	p.Type("r")
	p.ClickPicture(0, -half+2)
	p.ClickPicture(0, half+2)
	assert.Equal(t, "0.2 um", p.Text(".measure"))

	// The number of a marker lies above and right of it.
	p.Type("r")
	p.Fill(".search", "21.5, 14.7"+browser.Enter)
	assert.Empty(t, p.Text("[aria-current]"))
	p.ClickPicture(20, -14)
	assert.Equal(t, "spacing", p.Text("[aria-current] strong"))
}

func hiddenLayers(t *testing.T, p *browser.Page) {
	const green = "g > r + 40 && g > b"
	summaryOf(t, 1, checkChip)
	p.Open("r.html", "", 1300)
	assert.Greater(t, p.Pixels(green), 1000)
	p.Click(`input[value="layer m3"]`)
	p.Type("++")
	duringPan := p.Numbers(`(async (canvas) => {
		let count = 0;
		for (let i = 0; i < 6; i++) {
			canvas.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowLeft"}));
			await new Promise(requestAnimationFrame);
			count += ` + browser.Counter(green) + `(canvas);
		}
		return count;
	})($(".after canvas"))`)
	assert.Zero(t, duringPan[0])
	p.Click(tooNear + " a")
	assert.Equal(t, "true", p.Eval(`$('input[value="layer m3"]').checked`))
	assert.Greater(t, min(p.Pixels(blue), p.Pixels(orange)), 3000, "both nets are solid")
}

func planarNets(t *testing.T, p *browser.Page) {
	const design = "kind,net,x1,y1,x2,y2\nwire,a,0,0,10,0\nwire,b,0,0,10,0\nwire,a,10,0,20,10\n"
	require.NoError(t, os.WriteFile("two.csv", []byte(design), 0o600))
	summaryOf(t, 0, "render two.csv -o r.html")
	p.Open("r.html", "", 1300)
	assert.Regexp(t, `^a, length 2[\d.]+\|b, length 10\|nets that run together$`, p.Text(".nets > *"))
	p.Fill(".search", "15, 5"+browser.Enter)
	assert.Equal(t, "net a: wire", p.Text(".hits li"))
	p.ClickPicture(100, 100)
	assert.Empty(t, p.Text(".hits li"), "a diagonal is not hit by its box")
	p.Fill(".search", "5, 0"+browser.Enter)
	p.ClickPicture(0, 100)
	assert.Greater(t, min(p.Pixels(blue), p.Pixels(orange)), 300, "neither net hides the other")
}

func densityAndTracks(t *testing.T, p *browser.Page) {
	const design = `kind,name,net,layer,x1,y1,x2,y2,width,spacing,value,flags
layer,m1,,,,,,,1,,,horizontal
boundary,,,,0,0,20,10,,,,
rule,lef,,m1,,,,,,,MAXIMUMDENSITY 5,
rule,lef,,m1,,,,,,,DENSITYCHECKWINDOW 10 10,
rule,lef,,m1,,,,,,,RIGHTWAYONGRIDONLY,
routing-tracks,m1,,,,0,,,,2,5,horizontal
wire,,a,m1,1,5,9,5,,,,
`
	const mapShown, black = `$('input[value="map Density of m1"]').checked`, "r + g + b < 400 && b < r + 30 && r < b + 30"
	require.NoError(t, os.WriteFile("d.csv", []byte(design), 0o600))
	summaryOf(t, 1, "check d.csv -o r.html")
	p.Open("r.html", "", 1300)
	p.Click(`.row[data-kind="error density"] a`)
	assert.Equal(t, "true", p.Eval(mapShown))
	p.Click(`.row[data-kind="error off-track"] a`)
	assert.Equal(t, "false", p.Eval(mapShown))
	assert.Equal(t, "net a on m1|track", p.Text(".focus > *"))
	withTracks := p.Pixels(black)
	p.Type(browser.Escape)
	assert.Greater(t, withTracks, p.Pixels(black)+300)
}

func beforeAndAfter(t *testing.T, p *browser.Page) {
	summaryOf(t, 0, "diff chip.def revised.def --lef chip.lef -o r.html")
	p.Open("r.html", "", 1300)
	p.Fill(".search", "21.5, 14.7"+browser.Enter)
	p.ClickPicture(0, 0)
	assert.Contains(t, p.Text("[aria-current]"), "fixed spacing")
	assert.Zero(t, p.Pixels(red))
	assert.Greater(t, p.Numbers(browser.Counter(red) + `($(".before canvas"))`)[0], 500.0)
}

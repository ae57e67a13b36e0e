package browser

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Keys that [Page.Type] takes among its letters.
const (
	Backspace = "\ue003"
	Enter     = "\ue007"
	Escape    = "\ue00c"
	Down      = "\ue015"
)

// canvas is the picture of the design in sight.
const canvas = `$(".after canvas")`

// Page is a tab that shows an HTML report. Selectors apply to the design in sight.
type Page struct {
	*session
	tb                 testing.TB
	context, downloads string
}

// For returns the same tab for a subtest.
func (p *Page) For(tb testing.TB) *Page {
	return &Page{p.session, tb, p.context, p.downloads}
}

func (p *Page) call(method, format string, values ...any) reply {
	p.tb.Helper()
	parameters := fmt.Sprintf(format, values...)
	result, err := p.send(method, parameters)
	require.NoError(p.tb, err, "%s %.400s", method, parameters)
	return result
}

// Open loads a file afresh, at a fragment, in a window of some width and 800 pixels high.
func (p *Page) Open(path, fragment string, width int) {
	p.tb.Helper()
	path, err := filepath.Abs(path)
	require.NoError(p.tb, err)
	p.call("browsingContext.navigate", `{"context": %s, "url": "about:blank", "wait": "complete"}`, p.context)
	p.call("browsingContext.setViewport", `{"context": %s, "viewport": {"width": %d, "height": 800}}`, p.context, width)
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(path), Fragment: fragment}
	p.call("browsingContext.navigate", `{"context": %s, "url": %s, "wait": "complete"}`, p.context, Quote(address.String()))
	p.Settle()
}

// Eval returns the value of an expression as text. In it, $ finds an element and $$ all that fit.
func (p *Page) Eval(expression string) string {
	p.tb.Helper()
	const all = `(s) => [...document.querySelectorAll("section:not([hidden]) " + s)]`
	script := `(async ($$, $ = (s) => $$(s)[0]) => String(await (` + expression + `)))(` + all + `)`
	return p.call("script.evaluate", `{"expression": %s, "target": {"context": %s}, "awaitPromise": true}`, Quote(script), p.context).Result.Value
}

// Numbers is [Page.Eval] for a number or a list of them.
func (p *Page) Numbers(expression string) (numbers []float64) {
	p.tb.Helper()
	for text := range strings.SplitSeq(p.Eval(expression), ",") {
		n, err := strconv.ParseFloat(text, 64)
		require.NoError(p.tb, err)
		numbers = append(numbers, n)
	}
	return numbers
}

// Text returns the text of all that is shown and fits a selector, with "|" between.
func (p *Page) Text(selector string) string {
	p.tb.Helper()
	return p.Eval(`$$(` + Quote(selector) + `).filter((e) => e.checkVisibility()).map((e) => e.textContent).join("|")`)
}

// Settle waits until the picture is drawn, if there is one.
func (p *Page) Settle() {
	p.tb.Helper()
	p.Eval(`(async () => {
		const done = () => !$("script.picture") || ` + canvas + `?.getAttribute("aria-busy") === "false";
		for (let calm = 0; calm < 3; calm = done() ? calm + 1 : 0) await new Promise(requestAnimationFrame);
	})()`)
}

func (p *Page) act(source string, actions ...string) {
	p.tb.Helper()
	p.call("input.performActions", `{"context": %s, "actions": [{"type": %q, "id": %[2]q, "actions": [%s]}]}`, p.context, source, strings.Join(actions, ","))
	p.Settle()
}

const press, release = `{"type": "pointerDown", "button": 0}`, `{"type": "pointerUp", "button": 0}`

func moveTo(x, y float64) string {
	return fmt.Sprintf(`{"type": "pointerMove", "x": %.0f, "y": %.0f}`, x, y)
}

func (p *Page) middle(element string) (x, y float64) {
	p.tb.Helper()
	at := p.Numbers(`((b) => [b.x + b.width / 2, b.y + b.height / 2])(` + element + `.getClientRects()[0])`)
	return at[0], at[1]
}

// Click scrolls to the first element that fits a selector, and clicks it with the mouse.
func (p *Page) Click(selector string) {
	p.tb.Helper()
	element := `$(` + Quote(selector) + `)`
	p.Eval(element + `.scrollIntoView({block: "end"})`)
	p.act("pointer", moveTo(p.middle(element)), press, release)
}

// ClickPicture clicks some pixels right of and below the middle of the picture.
func (p *Page) ClickPicture(dx, dy float64) {
	p.tb.Helper()
	x, y := p.middle(canvas)
	p.act("pointer", moveTo(x+dx, y+dy), press, release)
}

// Drag pulls the picture to the right.
func (p *Page) Drag(dx float64) {
	p.tb.Helper()
	x, y := p.middle(canvas)
	p.act("pointer", moveTo(x, y), press, moveTo(x+dx, y), release)
}

// Scroll turns the wheel over the middle of the picture.
func (p *Page) Scroll(pixels int) {
	p.tb.Helper()
	x, y := p.middle(canvas)
	p.act("wheel", fmt.Sprintf(`{"type": "scroll", "x": %.0f, "y": %.0f, "deltaX": 0, "deltaY": %d}`, x, y, pixels))
}

// Position returns the coordinates that the page shows some pixels right of the middle of the picture.
func (p *Page) Position(dx float64) []float64 {
	p.tb.Helper()
	x, y := p.middle(canvas)
	p.act("pointer", moveTo(x+dx+1, y), moveTo(x+dx, y))
	return p.Numbers(`$(".position").textContent.split(",").map(parseFloat)`)
}

// Type presses a key for each letter.
func (p *Page) Type(text string) {
	p.tb.Helper()
	var keys []string
	for _, key := range text {
		keys = append(keys, fmt.Sprintf(`{"type": "keyDown", "value": %s}, {"type": "keyUp", "value": %[1]s}`, Quote(string(key))))
	}
	p.act("key", keys...)
}

// Fill types a text in place of that of an input.
func (p *Page) Fill(selector, text string) {
	p.tb.Helper()
	p.Eval(`((input) => [input.focus(), input.select()])($(` + Quote(selector) + `))`)
	p.Type(Backspace + text)
}

// Counter returns a function in JavaScript that counts the pixels of a canvas whose r, g and b meet a condition.
func Counter(condition string) string {
	return `((canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data` +
		`.reduce((n, r, i, all) => { const g = all[i + 1], b = all[i + 2]; return n + (i % 4 === 0 && ` + condition + `); }, 0))`
}

// Pixels counts the pixels of the picture whose r, g and b meet a condition.
func (p *Page) Pixels(condition string) int {
	p.tb.Helper()
	p.Settle()
	return int(p.Numbers(Counter(condition) + "(" + canvas + ")")[0])
}

// Print returns the page as a PDF on A4, in "portrait" or "landscape".
func (p *Page) Print(orientation string) []byte {
	p.tb.Helper()
	return p.call("browsingContext.print", `{"context": %s, "orientation": %q, "page": {"width": 21, "height": 29.7}}`, p.context, orientation).Data
}

// Downloaded waits for a downloaded file, and moves it to the current folder.
func (p *Page) Downloaded(name string) {
	p.tb.Helper()
	path := filepath.Join(p.downloads, name)
	require.Eventually(p.tb, func() bool {
		file, err := os.Stat(path)
		return err == nil && file.Size() > 0
	}, patience, 50*time.Millisecond, "%s was not downloaded", name)
	require.NoError(p.tb, os.Rename(path, name))
}

package render_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/keepout-eda/keepout/internal/browser"
	"github.com/keepout-eda/keepout/render"
)

// The review in the page is tested with the command, in cmd/keepout/viewer_test.go.
func TestBrowserShowsEveryKindOfDesign(t *testing.T) {
	needPeers(t)
	r := checked(t, board(t), chip(t), graph(false)).withUnreadable()
	names := awkwardRun(t)
	r.result.Designs, r.designs = append(r.result.Designs, names.result.Designs...), append(r.designs, names.designs...)
	path := r.save(t, render.HTML, render.Options{})
	browser.Each(t, func(t *testing.T, p *browser.Page) {
		p.Open(path, "", 1300)
		assert.Contains(t, p.Text(".verdict"), "5 designs: 4 with violations, 1 failed")
		p.Click(`a[href="#d2"]`)
		assert.Equal(t, "chip", p.Text("h1"))

		// A click on the short in the list brings its place to the middle.
		p.Click(`.row[data-kind="error short"] a`)
		middle := p.Position(0)
		assert.InDeltaSlice(t, []float64{6.4, 3}, middle, 0.02)
		assert.Equal(t, "net data on m1|net enable on m1", p.Text(".focus > *"))
		assert.Greater(t, p.Pixels("r > 180 && g < 80 && b < 80"), 300, "the place is red")

		// The wheel zooms about the pointer, and a drag pans.
		before := p.Position(200)
		p.Scroll(-350)
		after := p.Position(200)
		assert.InDelta(t, (before[0]-middle[0])/2, after[0]-middle[0], 0.05)
		p.Drag(-200)
		assert.InDeltaSlice(t, after, p.Position(0), 0.02)

		for _, id := range []string{"d1/2", "d3/1", "d5/2"} {
			p.Eval(`location.hash = "` + id + `"`)
			assert.Positive(t, p.Pixels("r + g + b < 400"), id)
		}
		assert.Equal(t, awkward[1], p.Text("h1"))
		assert.Equal(t, "null 0", p.Eval(`document.getElementById("x") + " " + performance.getEntriesByType("resource").length`))
	})
}

// BenchmarkViewer zooms in and out on the largest public design, and reports
// the time between frames.
func BenchmarkViewer(b *testing.B) {
	p := browser.Chromium(b)
	p.Open(publicChip(b, "ledtree_sky130hd", "sky130hd").save(b, render.HTML, render.Options{}), "", 1300)
	opened := p.Numbers("performance.now()")
	var gaps []float64
	for b.Loop() {
		gaps = p.Numbers(`(async () => {
			const box = $("canvas").getBoundingClientRect(), gaps = [];
			for (let i = 0, last = await new Promise(requestAnimationFrame); i < 300; i++) {
				$("canvas").dispatchEvent(new WheelEvent("wheel", {deltaY: i % 100 < 50 ? -40 : 40, clientX: box.x + box.width / 4, clientY: box.y + box.height * 0.75}));
				const now = await new Promise(requestAnimationFrame);
				gaps.push(now - last);
				last = now;
			}
			return gaps.sort((a, b) => a - b);
		})()`)
	}
	b.ReportMetric(opened[0], "ms-to-open")
	b.ReportMetric(gaps[150], "ms/frame-median")
	b.ReportMetric(gaps[285], "ms/frame-p95")
}

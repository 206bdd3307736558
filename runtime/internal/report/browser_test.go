package report

import (
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/grh/grh/runtime/internal/chart"
	"github.com/grh/grh/runtime/internal/spectrum"
)

// inspector loads the report in a frame as narrow as a phone, and two pictures,
// and writes down what the browser made of them.
const inspector = `<!DOCTYPE html><meta charset="utf-8">
<iframe src="report.html" width="400" height="800"></iframe><img src="plot.svg"><img src="plot.png"><pre></pre>
<script>
onload = () => {
	const page = frames[0].document, map = page.querySelector("svg");
	document.querySelector("pre").textContent = Object.entries({
		theorem: page.querySelector(".theorem").innerText.includes("3 ≤ q ≤ 7"),
		map: map.getBoundingClientRect().height > 150 && map.textContent.includes("modulus q"),
		fits: page.documentElement.scrollWidth <= page.documentElement.clientWidth,
		inert: page.querySelectorAll("script, img").length == 0 && page.body.innerText.includes("<img src=x>"),
		alone: frames[0].performance.getEntriesByType("resource").length == 0,
		pictures: [...document.images].every(image => image.naturalWidth > 500),
	}).map(([check, passed]) => check + "=" + passed).join(" ");
};
</script>`

func TestInBrowser(t *testing.T) {
	chromium, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("GRH_TEST_NEED_BROWSER") == "" {
		t.Skip("chromium is not installed")
	}
	var gaps spectrum.Histogram
	gaps.Add(1)
	dir := t.TempDir()
	files := map[string][]byte{"index.html": []byte(inspector), "report.html": []byte(render(t, mixedState()))}
	for _, format := range []chart.Format{chart.SVG, chart.PNG} {
		if files["plot"+string(format)], err = chart.Spacings("0 < t & more", &gaps).Encode(format); err != nil {
			t.Fatal(err)
		}
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	defer server.Close()

	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		"--user-data-dir=" + t.TempDir(), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // chromium does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, chromium, append(args, server.URL)...).Output()
	if err != nil {
		t.Fatalf("chromium: %v", err)
	}
	wantText(t, string(dom), "theorem=true", "map=true", "fits=true", "inert=true", "alone=true", "pictures=true")
}

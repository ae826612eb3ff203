package report

import (
	"bytes"
	"context"
	"image/color"
	"image/png"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/net/html"

	"github.com/toroid-hdl/toroid/internal/sys/process"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

func findBrowser(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatal("there is no Chromium on PATH: install it, on Debian with: sudo apt-get install chromium")
	return ""
}

// browse writes a page, and returns the document that headless Chromium made of it and the colour of its corner.
func browse(t *testing.T, page Page, flags ...string) (*html.Node, color.Gray) {
	t.Helper()
	dir := t.TempDir()
	if err := page.Report(t.Context(), dir).Write(); err != nil {
		t.Fatal(err)
	}
	picture := filepath.Join(dir, "page.png")
	flags = append(flags, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--user-data-dir="+filepath.Join(dir, "profile"), "--dump-dom", "--screenshot="+picture)
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // or it does not start
	}
	var dom bytes.Buffer
	var log process.Output
	cmd := exec.Command(findBrowser(t), append(flags, (&url.URL{Scheme: "file", Path: filepath.Join(dir, File)}).String())...)
	cmd.Stdout, cmd.Stderr = &dom, &log
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	if err := process.Run(ctx, cmd); err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	document, err := html.Parse(&dom)
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(picture)
	if err != nil {
		t.Fatal(err)
	}
	shot, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return document, color.GrayModel.Convert(shot.At(1, 1)).(color.Gray)
}

// outline returns a document's elements with the names of their attributes, and its text.
func outline(document *html.Node) (elements []string, text string) {
	for n := range document.Descendants() {
		switch n.Type {
		case html.TextNode:
			text += n.Data + "|"
		case html.ElementNode:
			elements = append(elements, n.Data)
			for _, a := range n.Attr {
				if elements = append(elements, "@"+a.Key); a.Key == "href" && !strings.HasPrefix(a.Val, "#") {
					elements = append(elements, "@src")
				}
			}
		}
	}
	return elements, text
}

func TestThePageInChromium(t *testing.T) {
	tiers.Nightly(t, "it needs a browser")
	var brightness []uint8
	checkPages(t, func(page Page) *html.Node {
		scheme := []string{"1", "0"}[len(brightness)] // light, and then dark
		document, corner := browse(t, page, "--blink-settings=preferredColorScheme="+scheme)
		brightness = append(brightness, corner.Y)
		return document
	})
	if light, dark := brightness[0], brightness[1]; light < 240 || dark > 40 {
		t.Errorf("the background's brightness is %d when light and %d when dark", light, dark)
	}
}

func TestThePageInAnHTMLParser(t *testing.T) {
	checkPages(t, func(page Page) *html.Node {
		dir := t.TempDir()
		if err := page.Report(t.Context(), dir).Write(); err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(filepath.Join(dir, File))
		if err != nil {
			t.Fatal(err)
		}
		document, err := html.Parse(bytes.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		return document
	})
}

// checkPages opens a page of plain texts, and then one whose every text has markup.
func checkPages(t *testing.T, open func(Page) *html.Node) {
	plain, _ := fullPage(t, "plain")
	elements, text := outline(open(plain))
	for _, want := range []string{
		"|error|", "1 passed, 1 failed, 1 skipped", "|Their chip|", "|517,120|512,000|+1.00%|", "|1|1,234|if (a)|", "|2|0|rtlplain|never ran: blockplain|",
		"|line|50%|1 of 2|", "|1 killed|", "|survived|mutatedplain:7|", "|data_o|", "|a5|",
		"|σ|3.00e-06|2.00e-06|", "σ is 1.50 times the prediction, over 1,200 samples, which count as 300 independent ones", "|-6σ|",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %q:\n%s", want, text)
		}
	}
	if strings.Contains(text, "the killed one") {
		t.Error("the page lists a mutant that was killed")
	}
	for _, outside := range []string{"script", "link", "@src"} {
		if slices.Contains(elements, outside) {
			t.Errorf("the page has a %s", outside)
		}
	}

	hostile, texts := fullPage(t, `</title></pre></svg>"'><img src=x onerror=document.write(1)><script>document.write(2)</script>&amp;<!--`)
	got, text := outline(open(hostile))
	if !slices.Equal(got, elements) {
		t.Errorf("markup in users' text changed the page's elements:\ngot  %s\nwant %s", got, elements)
	}
	for _, want := range texts {
		if !strings.Contains(text, want) {
			t.Errorf("the page does not show %q", want)
		}
	}
}

package report

import (
	"context"
	"encoding/json"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/motifs"
)

// visitor uses the page as a reader would, and writes down what it sees.
const visitor = `<script>
const seen = {};
const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent);
const look = (name) => seen[name] = texts("#profile:not([hidden]) :is(#vertex, #vertex-label, #summary, figure b), #found");
const box = document.getElementById("search");
const type = (text) => { box.value = text; box.dispatchEvent(new Event("input")); };
look("at first");
type("EMIL"); look("folded search");
box.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowDown"})); look("next match");
type("script"); look("awkward name");
type("nobody"); look("no match");
type(""); document.querySelector("#matches button:last-child").click(); look("clicked");
type("hub");
seen.drawn = [...document.querySelectorAll("figure > svg")].map((e) => String(e.getBBox().width > 40));
seen.frequent = texts("#frequent figure b");
seen.legend = texts(".pinned .key");
seen.title = texts("h1");
seen.markup = [String(window.broken), String(document.images.length), String(performance.getEntriesByType("resource").length)];
document.body.textContent = "SEEN" + JSON.stringify(seen) + "SEEN";
</script>`

// browse opens a page as a local file in headless Chromium and returns its final DOM.
func browse(t *testing.T, page string) string {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "report.html")
	if err := os.WriteFile(path, []byte(page), 0o666); err != nil {
		t.Fatal(err)
	}
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--user-data-dir=" + filepath.Join(dir, "profile"), "--dump-dom"}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it refuses to start as root otherwise
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	browser := exec.CommandContext(ctx, chromium, append(args, address.String())...)
	var log strings.Builder
	browser.Env = append(os.Environ(), "HOME="+dir, "XDG_CACHE_HOME="+dir, "XDG_CONFIG_HOME="+dir)
	browser.Stderr, browser.WaitDelay = &log, 10*time.Second
	dom, err := browser.Output()
	if err != nil {
		t.Fatalf("chromium: %v\n%s", err, &log)
	}
	return string(dom)
}

// The host is a triangle of hub, Émile and Emily, with an awkwardly named leaf
// on the hub, and one isolated vertex. Its connected triples are the triangle
// and two paths through the hub.
func TestPageInChromium(t *testing.T) {
	const name, label = `</script><!--<script>window.broken=1</script>`, `<img src=x onerror="window.broken=2">&amp;`
	g := newHost(t, host.Spec{
		Vertices: 5, Names: []string{"Émile", "Emily", "hub", name, "alone"},
		Colours: []uint16{0, 0, 1, 0, 0}, VertexLabels: []string{"plain", label},
		Edges: []host.Edge{{From: 0, To: 1, Colour: 1}, {From: 0, To: 2, Colour: 1}, {From: 1, To: 2, Colour: 1}, {From: 2, To: 3, Colour: 1}},
	})
	page := pageOf(t, g, Options{Order: 3, Numbering: query.ByForm, Title: name, Input: []string{label}, Chance: &motifs.Options{Random: 3}}, maxBytes)
	parts := strings.Split(browse(t, strings.Replace(page, "</body>", visitor+"</body>", 1)), "SEEN")
	var got map[string][]string
	if len(parts) != 3 || json.Unmarshal([]byte(html.UnescapeString(parts[1])), &got) != nil {
		t.Fatalf("the visitor's script did not finish: %.2000q", parts)
	}
	const all, corner = "5 vertices, with degree", "It has 2 neighbours and lies in 2 connected sets, in 2 different orbits."
	for step, want := range map[string][]string{
		"at first":      {all, "hub", label, "It has 3 neighbours and lies in 3 connected sets, in 2 different orbits.", "2", "1"},
		"folded search": {"2 vertices, with degree", "Émile", "plain", corner, "1", "1"},
		"next match":    {"2 vertices, with degree", "Emily", "plain", corner, "1", "1"},
		"awkward name":  {"1 vertex, with degree", name, "plain", "It has 1 neighbour and lies in 2 connected sets, in 1 orbit.", "2"},
		"no match":      {"No vertex matches."},
		"clicked":       {all, "alone", "plain", "It has 0 neighbours and lies in 0 connected sets, in 0 different orbits."},
		"drawn":         {"true", "true", "true", "true"},
		"frequent":      {"2", "1"},
		"legend":        {"plain", label},
		"title":         {name},
		"markup":        {"undefined", "0", "0"},
	} {
		if !reflect.DeepEqual(got[step], want) {
			t.Errorf("%s: got %q, want %q", step, got[step], want)
		}
	}
}

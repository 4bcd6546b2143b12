package draw

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
)

// awkward has what is markup in one format or another.
func awkward() []string {
	return []string{`</text><script>alert(1)</script>`, `R&D &lt; "x" \N \`, `\input{absent} 5% $a_b^^41 #1 ~ }`, "two\nlines\x00 -- é"}
}

func awkwardSheet(kind graphlet.Kind) Sheet {
	texts := awkward()
	return Sheet{
		Type: graphlet.Type{Order: 3, VertexColours: 2, EdgeColours: 2, Directed: true}, Kind: kind,
		Title: texts[0], VertexLabels: texts[:2], EdgeLabels: texts[2:],
		Pictures: []Picture{
			{Form: graphlet.Form{0, 1, 1, 2, 0, 1, 1, 0, 0}, Caption: texts[1], Note: texts[2]},
			{Form: graphlet.Form{0, 1, 0, 1}},
		},
	}
}

func written(t *testing.T, write func(context.Context, io.Writer) error) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := write(t.Context(), &b); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// checkTexts checks that svg is well-formed and shows every awkward label as it is.
func checkTexts(t *testing.T, svg []byte) {
	t.Helper()
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			texts = append(texts, strings.Join(strings.Fields(string(token)), " "))
		case xml.StartElement:
			if token.Name.Local == "script" {
				t.Error("a label became an element")
			}
		}
	}
	for _, label := range append(awkward()[:3], "two lines -- é") {
		if !slices.Contains(texts, label) {
			t.Errorf("%q is not among the texts", label)
		}
	}
}

func tool(t *testing.T, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("%s is not on PATH", name)
	}
	return path
}

func TestSVGKeepsLabelsAsText(t *testing.T) {
	sheet := awkwardSheet(graphlet.VertexOrbit)
	sheet.Pictures[1].Caption = "\xff\uffff"
	checkTexts(t, written(t, sheet.WriteSVG))
}

func TestGraphvizReadsDOT(t *testing.T) {
	for _, kind := range []graphlet.Kind{graphlet.VertexOrbit, graphlet.EdgeOrbit} {
		dot := exec.Command(tool(t, "dot"), "-Tsvg")
		var warnings strings.Builder
		dot.Stdin, dot.Stderr = bytes.NewReader(written(t, awkwardSheet(kind).WriteDOT)), &warnings
		svg, err := dot.Output()
		if err != nil || strings.Contains(warnings.String(), "Warning") {
			t.Fatalf("dot: %v: %s", err, &warnings)
		}
		checkTexts(t, svg)
		for arc, want := range map[string]bool{"p0_0>p0_1": true, "p0_1>p0_0": true, "p0_1>p0_2": true, "p0_2>p0_1": false} {
			if got := bytes.Contains(svg, []byte(strings.ReplaceAll(arc, ">", "&#45;&gt;"))); got != want {
				t.Errorf("arc %s drawn: %v, want %v", arc, got, want)
			}
		}
	}
}

func TestLaTeXReadsTikZ(t *testing.T) {
	latex := exec.Command(tool(t, "pdflatex"), "-draftmode", "-halt-on-error", "-no-shell-escape", "paper.tex")
	if exec.Command(tool(t, "kpsewhich"), "tikz.sty").Run() != nil {
		t.Skip("the LaTeX package tikz is not installed")
	}
	latex.Dir = t.TempDir()
	latex.Env = append(os.Environ(), "TEXMFVAR="+latex.Dir)
	paper := slices.Concat([]byte("\\documentclass{article}\\usepackage{tikz}\\begin{document}\n"),
		written(t, awkwardSheet(graphlet.VertexOrbit).WriteTikZ), []byte("\\end{document}\n"))
	if err := os.WriteFile(filepath.Join(latex.Dir, "paper.tex"), paper, 0o666); err != nil {
		t.Fatal(err)
	}
	if log, err := latex.CombinedOutput(); err != nil {
		t.Fatalf("pdflatex: %v\n%s", err, log)
	}
}

func TestEscapeTeX(t *testing.T) {
	const want = `\textbackslash{}input\{x\} 5\% \$a\_b\textasciicircum{} \mbox{-}\mbox{-} \&`
	if got := escapeTeX("\\input{x} 5% $a_b^ --\n&"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadSheetsAreRefusedUnwritten(t *testing.T) {
	for want, spoil := range map[string]func(*Sheet){
		"the limit is 3000": func(s *Sheet) { s.Pictures = make([]Picture, MaxPictures+1) },
		"entries":           func(s *Sheet) { s.Pictures[0].Form = graphlet.Form{0, 1} },
		"colour":            func(s *Sheet) { s.Pictures[0].Form[0] = 2 },
		"not adjacent":      func(s *Sheet) { s.Pictures[1].Form = graphlet.Form{0, 0, 0, 0} },
		"4 vertex labels":   func(s *Sheet) { s.VertexLabels = awkward() },
		"-1 columns":        func(s *Sheet) { s.Columns = -1 },
		"order":             func(s *Sheet) { s.Type.Order = 9 },
	} {
		s := awkwardSheet(graphlet.EdgeOrbit)
		spoil(&s)
		for _, write := range []func(context.Context, io.Writer) error{s.WriteSVG, s.WriteDOT, s.WriteTikZ} {
			var b bytes.Buffer
			if err := write(t.Context(), &b); err == nil || !strings.Contains(err.Error(), want) || b.Len() > 0 {
				t.Errorf("wrote %d bytes with error %v, want none and an error with %q", b.Len(), err, want)
			}
		}
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := awkwardSheet(graphlet.Graphlet)
	for _, write := range []func(context.Context, io.Writer) error{s.WriteSVG, s.WriteDOT, s.WriteTikZ} {
		var b bytes.Buffer
		if err := write(ctx, &b); !errors.Is(err, context.Canceled) || b.Len() > 0 {
			t.Errorf("wrote %d bytes with error %v, want none and the context's", b.Len(), err)
		}
	}
}

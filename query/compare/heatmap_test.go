package compare

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestCluster(t *testing.T) {
	points := []float64{0, 100, 10, 103, 1, 12}
	got := cluster(len(points), func(i, j int) float64 { return math.Abs(points[i] - points[j]) })
	var heights []float64
	for _, m := range got.merges {
		heights = append(heights, m.height)
	}
	slices.Sort(heights)
	if !slices.Equal(got.order, []int{0, 4, 2, 5, 1, 3}) || !slices.Equal(heights, []float64{1, 2, 3, 10.5, 95.75}) {
		t.Errorf("the order is %v, and the heights are %v", got.order, heights)
	}
	if equal := cluster(5, func(_, _ int) float64 { return 0 }); len(equal.order) != 5 {
		t.Errorf("five equal items have the order %v", equal.order)
	}
}

func TestHeatMapKeepsNamesAsText(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	graphs := someHosts(t, rng, plain)[:3]
	graphs = append(graphs, renamed(rng, graphs[0]))
	names := []string{"</text><script>", "a & b", "x\x00\xff" + strings.Repeat("y", 80), `"copy"`}
	for _, split := range []int{4, 3, 1} {
		var svg bytes.Buffer
		if err := must(Graphs(t.Context(), graphs[:split], graphs[split:], Options{Measure: GDDA, Names: names})).WriteSVG(t.Context(), &svg); err != nil {
			t.Fatal(err)
		}
		if bytes.Contains(svg.Bytes(), []byte("NaN")) {
			t.Errorf("the picture has a NaN:\n%s", &svg)
		}
		var texts []string
		for decoder := xml.NewDecoder(&svg); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if text, ok := must(token, err).(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
				texts = append(texts, string(text))
			}
		}
		first, copied := slices.Index(texts, names[0]), slices.Index(texts, names[3])
		if first < 0 || copied < 0 || !slices.Contains(texts, names[1]) || split == 4 && math.Abs(float64(first-copied)) != 1 {
			t.Errorf("with %d rows, a name is missing or the copies are apart: %q", split, texts)
		}
	}
}

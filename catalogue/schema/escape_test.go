package schema_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/schema"
)

func TestControlCharactersAreEscapedAndReadBack(t *testing.T) {
	labels := []string{"\x1b[31mred", `C:\temp`, `\x1b`, `\x41`, "a\\\x07"}
	slices.Sort(labels)
	s, err := schema.New(labels, []string{"e\u009b"}, false, []schema.Edge{{Source: 0, Target: 1, Colour: 1}})
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := s.Write(&text); err != nil || strings.ContainsAny(text.String(), "\x1b\x07\u009b") {
		t.Fatalf("wrote %q, with the error %v", text.String(), err)
	}
	back, err := schema.Read(&text, false)
	if err != nil {
		t.Fatal(err)
	}
	if vertex, edge := back.Labels(); !slices.Equal(vertex, labels) || !slices.Equal(edge, []string{"e\u009b"}) {
		t.Errorf("read %q and %q", vertex, edge)
	}
}

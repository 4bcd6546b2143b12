package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"orbitcat/builder"
	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/apptest"
	"orbitcat/cmd/internal/sizes"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"catbuild": main})
}

func TestScripts(t *testing.T) { apptest.Scripts(t) }

func TestPlanGivesTheExpectedSizes(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(apptest.Root(t), "..", "shared", "expected", "type-sizes.tsv"))
	if err != nil {
		t.Skip("the expected sizes are absent:", err)
	}
	lines := strings.Split(strings.TrimSpace(string(table)), "\n")
	columns := strings.Fields(lines[0])
	for _, line := range lines[1:] {
		row := strings.Fields(line)
		typ := graphlet.Type{Directed: row[3] == "1"}
		for i, field := range []*int{&typ.Order, &typ.VertexColours, &typ.EdgeColours} {
			if *field, err = strconv.Atoi(row[i]); err != nil {
				t.Fatal(err)
			}
		}
		p, err := builder.NewPlan(typ, false)
		if err != nil {
			t.Fatal(err)
		}
		var text bytes.Buffer
		if err := writePlan(&text, p, sizes.Table{Type: typ, Size: graphlet.Type.Size}, planOptions{threads: 1, json: true}); err != nil {
			t.Fatal(err)
		}
		var got map[string]json.RawMessage
		if err := json.Unmarshal(text.Bytes(), &got); err != nil {
			t.Fatal(err)
		}
		for i := 4; i < len(columns); i++ {
			if string(got[columns[i]]) != row[i] {
				t.Errorf("%v: %s is %s, want %s", typ, columns[i], got[columns[i]], row[i])
			}
		}
	}
}

func TestReleasedFlags(t *testing.T) { apptest.CheckReleasedFlags(t, "catbuild") }

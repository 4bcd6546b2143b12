package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"orbitcat/cmd/internal/apptest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"catquery": main, "orca": main})
}

func TestScripts(t *testing.T) { apptest.Scripts(t) }

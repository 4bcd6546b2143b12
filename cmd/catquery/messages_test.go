package main

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"orbitcat/cmd/internal/apptest"
)

// A flag that a message names must exist, or the user cannot give it, and Python and R
// cannot spell it as their own.
func TestMessagesNameRealFlags(t *testing.T) {
	// The last is that of zstd.
	known := []string{"--help", "--version", "--long"}
	for _, flags := range apptest.Flags(t, "catquery") {
		for name := range flags {
			known = append(known, name)
		}
	}
	// A name that a format completes, as in --%s-labels, is passed over.
	flag, named := regexp.MustCompile(`[ ("](--[a-z]+(?:-[a-z]+)*)[^a-z%-]`), 0
	check := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source, err := os.ReadFile(path)
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(path, -1, len(source)), source, nil, 0)
		for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
			for _, match := range flag.FindAllStringSubmatch(text, -1) {
				named++
				if !slices.Contains(known, match[1]) {
					t.Errorf("%s names %s, which catquery lacks", path, match[1])
				}
			}
		}
		return err
	}
	for _, folder := range []string{"catalogue", "catalogues", "query", "cmd/catquery"} {
		if err := filepath.WalkDir(filepath.Join(apptest.Root(t), folder), check); err != nil {
			t.Fatal(err)
		}
	}
	if named < 100 {
		t.Errorf("only %d flags were found in messages", named)
	}
}

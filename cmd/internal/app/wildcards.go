package app

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"unicode"
)

// shellExpands says that wildcards are gone when the program starts. Windows
// leaves them to each program.
var shellExpands = runtime.GOOS != "windows"

// expand returns the files that an argument with * or ? matches, in order, if
// no shell has done that. Like a shell, it keeps an argument that matches none.
// As on Windows, letter case does not matter and [ is an ordinary character.
func expand(arg string) []string {
	first := strings.IndexAny(arg, "*?")
	if shellExpands || first < 0 {
		return []string{arg}
	}
	if _, err := os.Lstat(arg); err == nil { // such as \\?\C:\graph.txt
		return []string{arg}
	}
	folder, _ := filepath.Split(arg[:first])
	pattern := []rune(strings.ReplaceAll(folder, "[", "[[]"))
	for _, r := range arg[len(folder):] {
		if lower, upper := unicode.ToLower(r), unicode.ToUpper(r); lower != upper || r == '[' {
			pattern = append(pattern, '[', lower, upper, ']')
		} else {
			pattern = append(pattern, r)
		}
	}
	if matches, _ := filepath.Glob(string(pattern)); len(matches) > 0 {
		return matches
	}
	return []string{arg}
}

// Package formats reads graph files into drafts, one file a format. Edge lists
// have a package of their own.
package formats

import (
	"bytes"
	"math"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// lines reads a format made of lines of words.
type lines struct {
	*text.Stream
	comments string // the bytes that start a comment
	line     []byte
	words    [][]byte
	comment  []byte // the last comment passed
}

// next moves to the next line that has words and is no comment.
func (l *lines) next() bool {
	for {
		line, ok := l.Line()
		if !ok {
			return false
		}
		l.line = bytes.TrimSpace(line)
		if l.words = text.Fields(l.words, l.line); len(l.words) == 0 {
			continue
		}
		if strings.IndexByte(l.comments, l.words[0][0]) < 0 {
			return true
		}
		l.comment = append(l.comment[:0], l.line...)
	}
}

// size parses a declared number of things.
func (l *lines) size(word []byte, things string) (int64, error) {
	n, ok := text.Natural(word)
	if !ok {
		return 0, l.Errorf("expected the number of %s, but found %s", things, text.Quote(word))
	}
	if things == "vertices" && n >= math.MaxInt32 {
		return 0, l.Errorf("%d vertices are declared, but the limit is %d", n, math.MaxInt32-1)
	}
	return n, nil
}

// vertex parses the number of one of n vertices that count from first.
func (l *lines) vertex(word []byte, first, n int64) (int32, error) {
	v, ok := text.Natural(word)
	if !ok || v < first || v >= first+n {
		return 0, l.Errorf("%s is not a vertex: there are %d, numbered from %d", text.Quote(word), n, first)
	}
	return int32(v - first), nil
}

// ends parses the first two words as an edge.
func (l *lines) ends(first, n int64) (from, to int32, err error) {
	if len(l.words) < 2 {
		return 0, 0, l.Errorf("an edge needs two vertices, but the line is %s", text.Quote(l.line))
	}
	if from, err = l.vertex(l.words[0], first, n); err == nil {
		to, err = l.vertex(l.words[1], first, n)
	}
	return from, to, err
}

// declare gives g the vertices that were declared at a line, once the items
// that justify their number have been read.
func declare(g *draft.Graph, vertices int64, items, line int) error {
	if err := draft.CheckDeclared(vertices, items); err != nil {
		return text.Errorf(line, "%w", err)
	}
	g.Vertices, g.Listed = int(vertices), true
	return nil
}

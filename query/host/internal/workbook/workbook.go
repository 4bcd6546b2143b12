// Package workbook reads a sheet of an .xlsx file, with the values that its owner sees,
// and gives it as tab-separated text to be recognised and read as any other table is.
//
// It reads the XML itself, in one pass that keeps to the limits on size and nesting.
// The row iterators of the libraries hide errors and formulas without a value, and
// excelize would add over 2 ms to every start of the program.
package workbook

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

const mainPart = "xl/workbook.xml"

// Is reports whether an archive is a workbook.
func Is(a *text.Archive) bool { return a.Find(mainPart) != nil }

// A book has what all the sheets of a workbook share.
type book struct {
	archive *text.Archive
	sheets  []listedSheet // without those that are charts
	strings []string
	styles  []numberKind // by a cell's style

	from1904    bool // dates count from 1904, and not from 1900
	recalculate bool // the program that saved it asks for all formulas to be worked out
}

type listedSheet struct {
	Name     string `xml:"name,attr"`
	State    string `xml:"state,attr"`
	Relation string `xml:"id,attr"`
	part     string
}

func (s listedSheet) visible() bool { return s.State == "" || s.State == "visible" }

// Read returns the worksheet of the given name or position, which flag gave. If that is
// "", it returns the first visible one whose name is among the usual words, or else the
// first visible one.
func Read(a *text.Archive, flag, name, usual string) (*Sheet, error) {
	b := &book{archive: a}
	if err := b.open(); err != nil {
		return nil, fmt.Errorf("the workbook is damaged or too large: %w", err)
	}
	var names []string
	for _, sheet := range b.sheets {
		names = append(names, sheet.Name)
	}
	at := slices.IndexFunc(b.sheets, func(sheet listedSheet) bool {
		return strings.EqualFold(sheet.Name, name) || name == "" && sheet.visible() && table.OneOf(table.Word(sheet.Name), usual)
	})
	if n, ok := text.Natural(name); at < 0 && ok && n >= 1 && n <= int64(len(names)) {
		at = int(n) - 1
	}
	if at < 0 && name != "" {
		return nil, fmt.Errorf("%s: there is no sheet %s%s; there are: %s", flag, text.Quote(name), text.Suggest(name, names), text.List(names, 20))
	}
	if at < 0 {
		at = max(slices.IndexFunc(b.sheets, listedSheet.visible), 0)
	}
	s := &Sheet{Name: names[at], Others: slices.Delete(slices.Clone(names), at, at+1)}
	if err := b.readSheet(s, b.sheets[at].part); err != nil {
		return nil, fmt.Errorf("sheet %s: %w", text.Quote(s.Name), err)
	}
	return s, nil
}

// open reads the list of sheets, the shared strings and the styles.
func (b *book) open() error {
	var listed []listedSheet
	err := b.walk(mainPart, func(d *xml.Decoder, e xml.StartElement) error {
		switch e.Name.Local {
		case "sheet":
			listed = append(listed, listedSheet{})
			return d.DecodeElement(&listed[len(listed)-1], &e)
		case "workbookPr":
			b.from1904 = isTrue(attr(e, "date1904"))
		case "calcPr":
			b.recalculate = isTrue(attr(e, "fullCalcOnLoad"))
		}
		return nil
	})
	if err != nil {
		return err
	}
	worksheets := make(map[string]string) // their parts, by relation
	stringsPart, stylesPart := "xl/sharedStrings.xml", "xl/styles.xml"
	err = b.walk("xl/_rels/workbook.xml.rels", func(_ *xml.Decoder, e xml.StartElement) error {
		part, absolute := strings.CutPrefix(attr(e, "Target"), "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		switch path.Base(attr(e, "Type")) {
		case "sharedStrings":
			stringsPart = part
		case "styles":
			stylesPart = part
		case "worksheet", ".":
			worksheets[attr(e, "Id")] = part
		}
		return nil
	})
	for _, sheet := range listed {
		if sheet.part = worksheets[sheet.Relation]; sheet.part != "" {
			b.sheets = append(b.sheets, sheet)
		}
	}
	if err == nil && len(b.sheets) == 0 {
		err = errors.New("it has no worksheet")
	}
	if err == nil && b.archive.Find(stringsPart) != nil {
		err = b.readStrings(stringsPart)
	}
	if err == nil && b.archive.Find(stylesPart) != nil {
		err = b.readStyles(stylesPart)
	}
	return err
}

// walk calls visit at the start of each element of a part. Names are matched without
// their namespaces, which are all that Strict Open XML changes.
func (b *book) walk(part string, visit func(d *xml.Decoder, e xml.StartElement) error) error {
	member := b.archive.Find(part)
	if member == nil {
		return fmt.Errorf("the part %s is missing", text.Quote(part))
	}
	return b.archive.Member(member, func(r io.Reader) error {
		d := xml.NewTokenDecoder(&shallowTokens{from: xml.NewDecoder(r)})
		for {
			token, err := d.Token()
			if e, starts := token.(xml.StartElement); starts {
				err = visit(d, e)
			}
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
		}
	})
}

// shallowTokens passes tokens on until their nesting is beyond the limit.
type shallowTokens struct {
	from  *xml.Decoder
	depth int
}

func (t *shallowTokens) Token() (xml.Token, error) {
	token, err := t.from.RawToken()
	switch token.(type) {
	case xml.StartElement:
		t.depth++
	case xml.EndElement:
		t.depth--
	}
	if t.depth > text.MaxDepth {
		return nil, fmt.Errorf("elements are nested deeper than the limit of %d", text.MaxDepth)
	}
	return token, err
}

func attr(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isTrue(value string) bool { return value == "1" || value == "true" }

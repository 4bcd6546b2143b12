package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// tidy returns the workbook's XML in an archive that the library reads rightly. Left
// to itself it has no limit on size, takes malformed XML for the end of a sheet,
// trusts counts and indices, gives the phonetic guide of Japanese text in place of
// the text, and keeps only the first run of an inline string.
func tidy(a *text.Archive) ([]byte, error) {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	add := func(name string, body []byte) error {
		member, err := w.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err == nil {
			_, err = member.Write(body)
		}
		return err
	}
	for _, f := range a.File {
		if !strings.HasPrefix(f.Name, "xl/") || !strings.HasSuffix(f.Name, ".xml") && !strings.HasSuffix(f.Name, ".rels") {
			continue
		}
		err := a.Member(f, func(r io.Reader) error {
			body, err := io.ReadAll(r)
			if err == nil {
				body, err = tidyXML(body)
			}
			return cmp.Or(err, add(f.Name, body))
		})
		if err != nil {
			return nil, err
		}
	}
	if err := add("xl/styles.xml", []byte("<styleSheet/>")); err != nil { // the first of a name is read
		return nil, err
	}
	err := w.Close()
	return out.Bytes(), err
}

// tidyXML checks a part, and writes each of its strings as one run.
func tidyXML(in []byte) (out []byte, err error) {
	d := xml.NewDecoder(bytes.NewReader(in))
	shared := false // the current cell's value is the index of a string
	for {
		from := d.InputOffset()
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return out, nil
		} else if err != nil {
			return nil, err
		}
		raw := in[from:d.InputOffset()]
		switch t := token.(type) {
		case xml.CharData:
			if shared && bytes.HasPrefix(t, []byte("-")) {
				return nil, fmt.Errorf("a cell names the string %s", text.Quote([]byte(t)))
			}
		case xml.StartElement:
			switch name := t.Name.Local; name {
			case "c":
				shared = slices.ContainsFunc(t.Attr, func(a xml.Attr) bool { return a.Name.Local == "t" && a.Value == "s" })
			case "sst":
				raw = bytes.ReplaceAll(raw, []byte("count"), []byte("size"))
			case "si", "is":
				var s struct {
					Text string   `xml:"t"`
					Runs []string `xml:"r>t"`
				}
				if err := d.DecodeElement(&s, &t); err != nil {
					return nil, err
				}
				raw = fmt.Appendf(nil, "<%s><t>%s</t></%[1]s>", name, html.EscapeString(s.Text+strings.Join(s.Runs, "")))
			}
		}
		out = append(draft.Room(out, len(raw)), raw...)
	}
}

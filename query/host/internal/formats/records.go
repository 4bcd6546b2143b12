package formats

import (
	"errors"
	"io"
	"slices"

	"github.com/tidwall/gjson"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Records are JSON objects that are the rows of a table: an array of them, as pandas
// and jq write it, or one after another. The key b of an inner object a is the column a.b.
type Records struct {
	objects []string
	columns draft.Interner // in order of first appearance
}

// isRecord reports whether a value is an object, but not a graph or a part of Cytoscape's.
func isRecord(value gjson.Result) bool {
	top := members(value)
	return len(top) > 1 && !isCX(value) && !top["data"].Get("id").Exists() && !top["data"].Get("source").Exists() &&
		!slices.ContainsFunc([]string{"nodes", "links", "edges", "elements", "graph", "graphs"}, func(key string) bool { return top[key].Type == gjson.JSON })
}

// Records returns the rows of a table, or nil if the text holds something else.
func (j *JSONText) Records() (*Records, error) {
	values := j.values()
	if len(values) == 1 && values[0].IsArray() {
		values = elements(values[0])
	} else if len(values) == 1 {
		return nil, nil
	}
	if len(values) == 0 || !isRecord(values[0]) {
		return nil, nil
	}
	r := &Records{}
	for _, value := range values {
		if !value.IsObject() {
			return nil, text.Errorf(text.LineAt(j.text, value.Index), "expected an object like those before it, but found %s", text.Quote(value.Raw))
		}
		r.objects = append(draft.Room(r.objects, 1), value.Raw)
		r.eachCell(value, nil, func(int32, gjson.Result) {})
		if r.columns.Len() > table.MaxColumns {
			return nil, table.ErrTooWide
		}
	}
	// Each row of the text has every column, which must not make it far larger than the file.
	if int64(r.columns.Len())*int64(len(values)) > 16*int64(len(j.text)) {
		return nil, errors.New("the objects have too few keys in common to be the rows of a table")
	}
	return r, nil
}

func (r *Records) eachCell(object gjson.Result, prefix []byte, visit func(column int32, value gjson.Result)) {
	object.ForEach(func(key, value gjson.Result) bool {
		name := append(prefix, key.Str...)
		if value.IsObject() && len(name) < 100 {
			r.eachCell(value, append(name, '.'), visit)
		} else {
			visit(r.columns.Number(name), value)
		}
		return true
	})
}

// Text returns the table as tab-separated text, below a header line.
func (r *Records) Text() io.Reader {
	var header []byte
	for column := range int32(r.columns.Len()) {
		header = table.AppendField(header, r.columns.At(column))
	}
	objects, cells := r.objects, make([]string, r.columns.Len())
	return table.RowReader(table.EndRow(header), func(row []byte) ([]byte, error) {
		if len(objects) == 0 {
			return nil, io.EOF
		}
		clear(cells)
		r.eachCell(gjson.Parse(objects[0]), nil, func(column int32, value gjson.Result) {
			cells[column] = scalar(value)
			if value.Type == gjson.Number && !text.IsInteger(value.Raw) {
				cells[column] = draft.NumberText(value.Num) // 1.0 is the number 1
			}
		})
		for _, cell := range cells {
			row = table.AppendField(row, []byte(cell))
		}
		objects = objects[1:]
		return table.EndRow(row), nil
	})
}

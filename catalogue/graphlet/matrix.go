package graphlet

import "fmt"

// Matrix returns the graph's matrix, with the vertex colours on its diagonal.
// It is what GEOMINE calls lis2mat. It is empty if f's length fits no order.
func (f Form) Matrix(directed bool) [][]uint16 {
	n := f.Order(directed)
	matrix := make([][]uint16, n)
	for i := range matrix {
		matrix[i] = make([]uint16, n)
		for j := range n {
			matrix[i][j] = f[Index(i, j, directed)]
		}
	}
	return matrix
}

// FromMatrix returns the serialisation of a square matrix, which must be
// symmetric unless the graph is directed.
func FromMatrix(matrix [][]uint16, directed bool) (Form, error) {
	n := len(matrix)
	for i, row := range matrix {
		if len(row) != n {
			return nil, fmt.Errorf("row %d of the matrix has %d entries, but there are %d rows: it must be square", i, len(row), n)
		}
	}
	f := make(Form, FormLen(n, directed))
	for i, row := range matrix {
		for j, c := range row {
			if !directed && c != matrix[j][i] {
				return nil, fmt.Errorf("the matrix has %d at [%d][%d] but %d at [%d][%d]: an undirected graph's must be symmetric",
					c, i, j, matrix[j][i], j, i)
			}
			f[Index(i, j, directed)] = c
		}
	}
	return f, nil
}

// Graph6 returns the graph in nauty's graph6 format, or in digraph6 if it is
// directed, without a line end. Neither format can hold colours.
func (f Form) Graph6(directed bool) (string, error) {
	const (
		bias      = 63 // added to every six bits, to make them printable
		shortest  = 62 // the largest order that takes one byte
		longOrder = 126
	)
	n, err := f.checkLength(directed)
	if err != nil {
		return "", err
	}
	if err := (Type{n, 1, 1, directed}).Check(f); err != nil {
		return "", fmt.Errorf("graph6 and digraph6 hold no colours: %w", err)
	}
	var text []byte
	if directed {
		text = append(text, '&')
	}
	if n <= shortest {
		text = append(text, bias+byte(n))
	} else {
		text = append(text, longOrder, bias+byte(n>>12), bias+byte(n>>6&63), bias+byte(n&63))
	}
	written := 0
	for i := range n {
		width := i // graph6 has one triangle of the matrix, digraph6 all of it
		if directed {
			width = n
		}
		for j := range width {
			if written%6 == 0 {
				text = append(text, bias)
			}
			text[len(text)-1] += byte(f[Index(i, j, directed)]) << (5 - written%6)
			written++
		}
	}
	return string(text), nil
}

package text

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode sets the stream to give UTF-8, unless it is binary.
func (s *Stream) decode(name string) error {
	head, err := s.Peek(magicSize)
	if err != nil || IsBinary(head) {
		return err
	}
	if err := refuseBinary(head); err != nil {
		return err
	}
	enc, mark := marked(head)
	s.pending = s.pending[mark:]
	switch {
	case enc != nil || mark > 0:
		s.marked = true
	case name != "":
		if enc, err = Encoding(name); err != nil {
			return err
		}
		s.onlyUTF8, s.decoded = enc == nil, enc != nil
	default:
		enc, _ = Encoding(declared(head)) // an unknown one is left to the check of each line
		s.decoded = enc != nil
	}
	if enc != nil {
		s.r = enc.NewDecoder().Reader(s.rest())
	}
	return nil
}

// marked returns the encoding that the first bytes show, or nil, and the length
// of the byte-order mark. Unmarked UTF-16 shows in the zero bytes of its ASCII.
func marked(head []byte) (encoding.Encoding, int) {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts(bom):
		return nil, 3
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xfe\xff"):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 0
	case zeros[0] > len(head)/8 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 0
	}
	return nil, 0
}

// declared returns the encoding that an XML declaration names. A
// declared UTF-16 is ignored: bytes that spell the declaration are not UTF-16.
func declared(head []byte) string {
	if !bytes.HasPrefix(head, []byte("<?xml")) {
		return ""
	}
	declaration, _, _ := strings.Cut(string(head), "?>")
	_, after, _ := strings.Cut(declaration, "encoding")
	words := strings.FieldsFunc(after, func(r rune) bool { return strings.ContainsRune(`="' `, r) })
	if len(words) == 0 || strings.HasPrefix(strings.ToLower(words[0]), "utf") {
		return ""
	}
	return words[0]
}

// Encoding returns the encoding with the given name, which is nil for UTF-8.
func Encoding(name string) (encoding.Encoding, error) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "", "windows", "", "cp", "", "ibm", "", "code", "", "page", "")
	key := func(name string) string { return plain.Replace(strings.ToLower(name)) }
	if name == "" {
		return nil, nil
	}
	want := key(name)
	switch want {
	case "utf8", "utf8sig", "ascii", "usascii":
		return nil, nil
	case "utf16", "utf16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case "utf16be":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	case "latin1":
		return charmap.ISO8859_1, nil
	case "macroman":
		return charmap.Macintosh, nil
	case "shiftjis", "sjis", "932", "31j", "mskanji":
		return japanese.ShiftJIS, nil
	case "eucjp":
		return japanese.EUCJP, nil
	case "iso2022jp":
		return japanese.ISO2022JP, nil
	case "gbk", "gb2312", "euccn", "936":
		return simplifiedchinese.GBK, nil
	case "gb18030":
		return simplifiedchinese.GB18030, nil
	case "big5", "950":
		return traditionalchinese.Big5, nil
	case "euckr", "uhc", "949":
		return korean.EUCKR, nil
	}
	for _, enc := range charmap.All {
		if m, ok := enc.(*charmap.Charmap); ok && key(m.String()) == want {
			return enc, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q: use utf-8, utf-16le, utf-16be, "+
		"shift_jis, euc-jp, iso-2022-jp, gbk, gb18030, big5, euc-kr, or a one-byte one such as windows-1250, iso-8859-2 or macintosh", name)
}

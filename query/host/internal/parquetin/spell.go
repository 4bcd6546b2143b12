package parquetin

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/format"

	"orbitcat/query/host/internal/draft"
)

// A speller writes the values of one type as text.
type speller struct {
	append       func(dst []byte, values *encoding.Values, at int) []byte
	plainInteger bool // the text is the stored integer, if that is not negative
	plainString  bool // the text is the stored bytes, if they are graphic ASCII
}

func spellerOf(t parquet.Type) speller {
	var logical format.LogicalTypeValue
	if t.LogicalType() != nil {
		logical = t.LogicalType().Value
	}
	ofInteger := func(spell func(n int64) string) speller {
		return speller{append: func(dst []byte, v *encoding.Values, at int) []byte { return append(dst, spell(integerAt(v, at))...) }}
	}
	ofBytes := func(spell func(b []byte) string) speller {
		return speller{append: func(dst []byte, v *encoding.Values, at int) []byte { return append(dst, spell(bytesAt(v, at))...) }}
	}
	switch logical := logical.(type) {
	case *format.DateType:
		return ofInteger(func(days int64) string { return draft.DateText(time.Unix(days*secondsADay, 0)) })
	case *format.TimestampType:
		unit := int64(logical.Unit.Value.Duration())
		return ofInteger(func(n int64) string { return draft.DateText(time.Unix(n/(1e9/unit), n%(1e9/unit)*unit)) })
	case *format.TimeType:
		return ofInteger(func(n int64) string { return draft.ClockText(time.Duration(n) * logical.Unit.Value.Duration()) })
	case *format.DecimalType:
		if t.Kind() == parquet.Int32 || t.Kind() == parquet.Int64 {
			return ofInteger(func(n int64) string { return decimalText(big.NewInt(n), logical.Scale) })
		}
		return ofBytes(func(b []byte) string { return decimalText(twosComplement(b), logical.Scale) })
	case *format.UUIDType:
		return ofBytes(func(b []byte) string { return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:]) })
	case *format.Float16Type:
		return ofBytes(func(b []byte) string { return draft.Float32Text(float16(binary.LittleEndian.Uint16(b))) })
	case *format.IntType:
		if !logical.IsSigned {
			return speller{append: appendUnsigned, plainInteger: true}
		}
	}
	return speller{appendStored, t.Kind() == parquet.Int32 || t.Kind() == parquet.Int64, t.Kind() == parquet.ByteArray}
}

const (
	secondsADay     = 24 * 60 * 60
	julianDayOf1970 = 2440588
)

// appendStored appends a value whose type means no more than how it is stored.
func appendStored(dst []byte, v *encoding.Values, at int) []byte {
	switch v.Kind() {
	case encoding.Boolean:
		return strconv.AppendBool(dst, v.Boolean()[at/8]>>(at%8)&1 != 0)
	case encoding.Int32, encoding.Int64:
		return strconv.AppendInt(dst, integerAt(v, at), 10)
	case encoding.Int96: // Spark's timestamp: nanoseconds into a Julian day
		words := v.Int96()[at]
		return append(dst, draft.DateText(time.Unix((int64(words[2])-julianDayOf1970)*secondsADay, int64(words[1])<<32|int64(words[0])))...)
	case encoding.Float:
		return append(dst, draft.Float32Text(float64(v.Float()[at]))...)
	case encoding.Double:
		return append(dst, draft.NumberText(v.Double()[at])...)
	default:
		b := bytesAt(v, at)
		if !utf8.Valid(b) || bytes.IndexByte(b, 0) >= 0 {
			return hex.AppendEncode(dst, b)
		}
		return append(dst, bytes.TrimSpace(b)...) // as the fields of any table are
	}
}

func isGraphicASCII(b []byte) bool {
	for _, c := range b {
		if c <= ' ' || c > '~' {
			return false
		}
	}
	return true
}

func appendUnsigned(dst []byte, v *encoding.Values, at int) []byte {
	if v.Kind() == encoding.Int32 {
		return strconv.AppendUint(dst, uint64(v.Uint32()[at]), 10)
	}
	return strconv.AppendUint(dst, v.Uint64()[at], 10)
}

func integerAt(v *encoding.Values, at int) int64 {
	if v.Kind() == encoding.Int32 {
		return int64(v.Int32()[at])
	}
	return v.Int64()[at]
}

func bytesAt(v *encoding.Values, at int) []byte {
	if v.Kind() == encoding.FixedLenByteArray {
		data, size := v.FixedLenByteArray()
		return data[at*size:][:size]
	}
	data, offsets := v.ByteArray()
	return data[offsets[at]:offsets[at+1]]
}

// No writer has decimals of more digits or bytes than this.
const maxDecimalDigits = 100

func twosComplement(bigEndian []byte) *big.Int {
	bigEndian = bigEndian[max(len(bigEndian)-maxDecimalDigits, 0):]
	n := new(big.Int).SetBytes(bigEndian)
	if len(bigEndian) > 0 && bigEndian[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bigEndian))))
	}
	return n
}

// decimalText writes unscaled / 10^scale, without zeros at the end of its fraction.
func decimalText(unscaled *big.Int, scale int32) string {
	if scale <= 0 || scale > maxDecimalDigits {
		return unscaled.String()
	}
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return strings.TrimSuffix(strings.TrimRight(new(big.Rat).SetFrac(unscaled, divisor).FloatString(int(scale)), "0"), ".")
}

// float16 returns the value of a sign bit, 5 bits of exponent and 10 of fraction.
func float16(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

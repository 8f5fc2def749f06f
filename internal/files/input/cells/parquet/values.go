package parquet

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/dualfit/dualfit/internal/files/input/parse"
)

// speller returns the way to write a column's values. Dates and times must not pass for numbers.
func speller(t parquet.Type) func([]byte, parquet.Value) []byte {
	var meaning format.LogicalTypeValue
	if logical := t.LogicalType(); logical != nil {
		meaning = logical.Value
	}
	switch meaning := meaning.(type) {
	case *format.DecimalType:
		return func(to []byte, v parquet.Value) []byte { return fmt.Appendf(to, "%ve%d", unscaled(v), -meaning.Scale) }
	case *format.DateType:
		return func(to []byte, v parquet.Value) []byte {
			return time.Unix(int64(v.Int32())*86400, 0).UTC().AppendFormat(to, time.DateOnly)
		}
	case *format.TimestampType, *format.TimeType:
		return spellTime
	case *format.UUIDType:
		return func(to []byte, v parquet.Value) []byte { return fmt.Appendf(to, "uuid %x", v.ByteArray()) }
	case *format.IntType:
		if !meaning.IsSigned {
			return spellUnsigned
		}
	}
	return spellPlain
}

func spellHalfFloat(to []byte, v parquet.Value) []byte {
	return strconv.AppendFloat(to, parse.Float16(binary.LittleEndian.Uint16(v.ByteArray())), 'g', -1, 64)
}

// isGeometry reports whether a column holds WKB, which GeoParquet stores as plain bytes.
func isGeometry(t parquet.Type, isGeoParquet bool) bool {
	logical := t.LogicalType()
	if logical == nil {
		return isGeoParquet && t.Kind() == parquet.ByteArray
	}
	switch logical.Value.(type) {
	case *format.GeometryType, *format.GeographyType:
		return true
	}
	return false
}

// spellHex writes WKB as databases do in text.
func spellHex(to []byte, v parquet.Value) []byte { return fmt.Appendf(to, "%X", v.ByteArray()) }

func isFloat(v parquet.Value) bool { return v.Kind() == parquet.Float || v.Kind() == parquet.Double }

func spellTime(to []byte, v parquet.Value) []byte { return fmt.Appendf(to, "time %s", v.String()) }

func spellUnsigned(to []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(to, uint64(v.Uint32()), 10)
	}
	return strconv.AppendUint(to, v.Uint64(), 10)
}

func spellPlain(to []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		if v.Boolean() {
			return append(to, '1')
		}
		return append(to, '0')
	case parquet.Int32:
		return strconv.AppendInt(to, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(to, v.Int64(), 10)
	case parquet.Int96:
		return spellTime(to, v)
	case parquet.Float:
		return strconv.AppendFloat(to, float64(v.Float()), 'g', -1, 64)
	case parquet.Double:
		return strconv.AppendFloat(to, v.Double(), 'g', -1, 64)
	}
	return append(to, parse.ToUTF8(v.ByteArray())...)
}

// unscaled returns a decimal's digits, which are an integer or big-endian bytes in two's complement.
func unscaled(v parquet.Value) *big.Int {
	switch v.Kind() {
	case parquet.Int32:
		return big.NewInt(int64(v.Int32()))
	case parquet.Int64:
		return big.NewInt(v.Int64())
	}
	bytes := v.ByteArray()
	digits := new(big.Int).SetBytes(bytes)
	if len(bytes) > 0 && bytes[0] >= 0x80 {
		digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
	}
	return digits
}

package parquetcheck

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// readThrift decodes a structure once a walk has shown that all it claims is there. It returns its length.
func readThrift[T format.FileMetaData | format.PageHeader](from *io.SectionReader, to *T) (int64, error) {
	protocol := &thrift.CompactProtocol{}
	var seen bytes.Buffer
	buffered := bufio.NewReaderSize(io.TeeReader(io.LimitReader(from, mostFooterBytes), &seen), 256)
	if err := walkThrift(protocol.NewReader(buffered), thrift.STRUCT, 0); err != nil {
		return 0, err
	}
	length := seen.Len() - buffered.Buffered()
	return int64(length), thrift.Unmarshal(protocol, seen.Bytes()[:length], to)
}

func walkThrift(r thrift.Reader, kind thrift.Type, depth int) (err error) {
	const mostDepth = 32
	switch {
	case depth > mostDepth:
		return errors.New("it nests too deeply")
	case kind == thrift.STRUCT:
		for {
			field, err := r.ReadField()
			if err == nil && field.Type != thrift.STOP && field.Type != thrift.TRUE && field.Type != thrift.FALSE {
				err = walkThrift(r, field.Type, depth+1)
			}
			if err != nil || field.Type == thrift.STOP {
				return err
			}
		}
	case kind == thrift.LIST:
		list, err := r.ReadList()
		for at := int32(0); at < list.Size && err == nil; at++ {
			err = walkThrift(r, list.Type, depth+1)
		}
		return err
	case kind == thrift.BINARY:
		length, err := r.ReadLength()
		if err == nil {
			_, err = io.CopyN(io.Discard, r.Reader(), int64(length))
		}
		return err
	case kind == thrift.TRUE || kind == thrift.FALSE || kind == thrift.I8:
		_, err = r.ReadInt8()
	case kind == thrift.I16 || kind == thrift.I32 || kind == thrift.I64:
		_, err = r.ReadInt64()
	case kind == thrift.DOUBLE:
		_, err = r.ReadFloat64()
	default:
		err = fmt.Errorf("found a value of the type %v", kind)
	}
	return err
}

package source

import (
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"

	"github.com/zeebo/xxh3"
)

// A Digest tells one input from another. It covers the file's unpacked bytes and then
// those of the candidates' file. One of its fields is set.
type Digest struct {
	SHA256 string `json:"sha256,omitempty"`
	// XXH3, of 128 bits, is for .npy files, which SHA-256 would take longer to read than a solve does.
	XXH3 string `json:"xxh3,omitempty"`
}

// Hex returns whichever field is set.
func (d Digest) Hex() string { return d.SHA256 + d.XXH3 }

// A Digester takes the digest of one or two files. One that is nil takes none.
type Digester struct {
	onlySHA256 bool
	sha256     hash.Hash
	xxh3       *xxh3.Hasher
}

// NewDigester returns a digester that takes the faster XXH3 of a .npy file, unless onlySHA256 is set.
func NewDigester(onlySHA256 bool) *Digester { return &Digester{onlySHA256: onlySHA256} }

// start returns where a file's bytes go. The first file chooses the kind of digest.
func (d *Digester) start(s *Source) io.Writer {
	switch {
	case d.sha256 != nil || d.xxh3 != nil:
	case s.StartsWith(NPYMagic) && !d.onlySHA256:
		d.xxh3 = xxh3.New()
	default:
		d.sha256 = sha256.New()
	}
	if d.xxh3 != nil {
		return d.xxh3
	}
	return d.sha256
}

// Digest returns the digest of all that was read.
func (d *Digester) Digest() Digest {
	switch {
	case d == nil:
		return Digest{}
	case d.xxh3 != nil:
		sum := d.xxh3.Sum128().Bytes()
		return Digest{XXH3: hex.EncodeToString(sum[:])}
	}
	return Digest{SHA256: hex.EncodeToString(d.sha256.Sum(nil))}
}

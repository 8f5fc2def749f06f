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
	taken      int64 // bytes of the current file
	files      int   // that have been started
	deferred   bool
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
	d.files++
	d.taken = 0
	s.digester = d
	return d
}

// Write takes the next bytes of the current file.
func (d *Digester) Write(bytes []byte) (int, error) {
	d.taken += int64(len(bytes))
	if d.xxh3 != nil {
		return d.xxh3.Write(bytes)
	}
	return d.sha256.Write(bytes)
}

// takeRest hashes, in place, what the digester has not yet seen of a mapped file.
func (d *Digester) takeRest(m *Mapping) {
	if d.xxh3 != nil && d.files == 1 { // the hasher copies all but its first write, which doubles its time
		d.xxh3.Reset()
		d.taken = 0
	}
	seen := min(d.taken, int64(len(m.Bytes))) // the file may have grown
	_, _ = d.Write(m.Bytes[seen:])            // hashing cannot fail
}

// mostDeferredBytes take a fraction of a second to hash. More would delay the answer after Ctrl-C.
const mostDeferredBytes = 2 << 30

// DigestMapped takes the rest of the digest from the source's mapping, in place of reading on.
// If mayDefer is set, it may leave that to [Mapping.DeferredDigest]. Call it within Guard.
func (s *Source) DigestMapped(m *Mapping, mayDefer bool) {
	switch {
	case s.digester == nil:
	case mayDefer && s.FileSize <= mostDeferredBytes:
		s.digester.deferred = true
		m.deferred = s.digester
	default:
		s.digester.takeRest(m)
	}
	s.digester = nil
}

// DeferredDigest finishes a digest that was put off, and reports whether there was one. After
// a solve the pages are mapped already, so this is quicker than before it. The mapping may be nil.
func (m *Mapping) DeferredDigest() (Digest, bool) {
	if m == nil || m.deferred == nil {
		return Digest{}, false
	}
	m.deferred.takeRest(m)
	m.deferred.deferred = false
	return m.deferred.Digest(), true
}

// Digest returns the digest of all that was read. It is empty while it is deferred.
func (d *Digester) Digest() Digest {
	switch {
	case d == nil || d.deferred:
		return Digest{}
	case d.xxh3 != nil:
		sum := d.xxh3.Sum128().Bytes()
		return Digest{XXH3: hex.EncodeToString(sum[:])}
	}
	return Digest{SHA256: hex.EncodeToString(d.sha256.Sum(nil))}
}

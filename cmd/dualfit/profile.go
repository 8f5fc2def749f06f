package main

import (
	"fmt"
	"runtime"

	"github.com/pkg/profile"

	"github.com/dualfit/dualfit/internal/files/outfile"
)

// A profileKind is the value of --profile.
type profileKind int

var profiles = []struct {
	name, file, tool string
	mode             func(*profile.Profile)
}{
	{name: "none"},
	{"cpu", "cpu.pprof", "pprof", profile.CPUProfile},
	{"mem", "mem.pprof", "pprof", allocations},
	{"trace", "trace.out", "trace", profile.TraceProfile},
}

// allocations profiles all that is allocated. MemProfileAllocs alone would leave the sampling rate at 0.
func allocations(p *profile.Profile) {
	profile.MemProfile(p)
	profile.MemProfileAllocs(p)
}

func (k profileKind) MarshalText() ([]byte, error) {
	if int(k) >= len(profiles) {
		return nil, fmt.Errorf("there is no profile %d", k)
	}
	return []byte(profiles[k].name), nil
}

func (k *profileKind) UnmarshalText(text []byte) error { return parseChoice(k, string(text)) }

// start begins the profile, in the working directory.
func (k profileKind) start() (stop func(), err error) {
	kind := profiles[k]
	if kind.mode == nil {
		return func() {}, nil
	}
	if err := outfile.Check(kind.file); err != nil {
		return nil, badInput{err}
	}
	running := profile.Start(kind.mode, profile.ProfilePath("."), profile.NoShutdownHook, profile.Quiet)
	return func() {
		if kind.name == "mem" {
			runtime.GC() // the profile leaves out what was allocated since the last collection
		}
		running.Stop()
		note(fmt.Sprintf("Wrote the profile; read it with: go tool %s %s", kind.tool, kind.file))
	}, nil
}

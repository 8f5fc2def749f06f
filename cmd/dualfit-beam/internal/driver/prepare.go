package driver

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/shard"
	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/store"
)

// prepare checks the job, fills in its defaults, and finds the shards and their columns.
func (r *run) prepare(ctx context.Context) (err error) {
	if err := r.check(); err != nil {
		return err
	}
	if r.Out, err = store.Absolute(r.Out); err != nil {
		return err
	}
	r.work = store.Unique(r.Out + "/incomplete")
	names, err := store.Names(ctx, r.Out)
	if err != nil {
		return shard.Fault(fmt.Sprintf("--out: %v", err))
	}
	if at := slices.IndexFunc(names, isOutput); at >= 0 {
		return shard.Fault(fmt.Sprintf("--out: %s already holds %s; remove the old output or choose another directory", r.Out, names[at]))
	}
	if r.shards, err = listShards(ctx, r.Patterns); err != nil {
		return err
	}
	for _, path := range r.shards {
		r.Format.Titles, err = shard.Titles(ctx, path, r.Format)
		if err != nil || r.Format.Titles != nil {
			break
		}
	}
	return err
}

func (r *run) check() error {
	const mostCenters = 1 << 24
	leastPool := 16*r.K + 300
	r.Pool = cmp.Or(r.Pool, leastPool)
	r.Summary = cmp.Or(r.Summary, max(4*r.Pool, 20000))
	switch {
	case len(r.Patterns) == 0:
		return shard.Fault("name the shards, as files or quoted patterns")
	case r.K < 1 || r.K > mostCenters:
		return shard.Fault(fmt.Sprintf("-k: found %d, expected 1 to %d centres", r.K, mostCenters))
	case r.Out == "":
		return shard.Fault("--out: name a directory for the output")
	case r.Pool < leastPool:
		return shard.Fault(fmt.Sprintf("--pool: found %d, expected at least 16k + 300 = %d", r.Pool, leastPool))
	case r.Summary < r.Pool:
		return shard.Fault(fmt.Sprintf("--summary: found %d, expected at least the pool's %d", r.Summary, r.Pool))
	case r.Moves < 1 || r.Rounds < 1:
		return shard.Fault("--moves and --rounds must be 1 or more")
	case !(r.Gap >= 0 && r.Gap <= 1):
		return shard.Fault(fmt.Sprintf("--gap: found %v, expected a share from 0 to 1, such as 0.01", r.Gap))
	}
	return nil
}

// listShards keeps the order of the patterns, and sorts the matches of each.
func listShards(ctx context.Context, patterns []string) (shards []string, err error) {
	seen := map[string]bool{}
	for _, pattern := range patterns {
		matches, err := store.List(ctx, pattern)
		if err != nil {
			return nil, shard.Fault(fmt.Sprintf("%s: %v", pattern, err))
		} else if len(matches) == 0 {
			return nil, shard.Fault(fmt.Sprintf("%s: found no such file", pattern))
		}
		slices.Sort(matches)
		for _, path := range matches {
			if path, err = store.Absolute(path); err != nil {
				return nil, err
			} else if store.IsDir(path) {
				return nil, shard.Fault(fmt.Sprintf("%s: found a directory; name its shards, as in '%s/*.csv'", path, path))
			} else if seen[path] {
				return nil, shard.Fault(fmt.Sprintf("%s is named twice", path))
			}
			seen[path] = true
			shards = append(shards, path)
		}
	}
	return shards, nil
}

func isOutput(name string) bool {
	return name == resultName || name == poolName || strings.HasPrefix(name, "labels-") || strings.HasPrefix(name, "dual-")
}

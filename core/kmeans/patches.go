package kmeans

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/pick"
	"github.com/dualfit/dualfit/layout"
)

// A patch is a few clusters and their members: a small problem of its own, in which a
// trial takes little time and is judged apart from all others.
type patch struct {
	clusters []int32
	members  []int32
	seed     uint64
}

// relocateInPatches gives every patch of a fresh division its trials. It moves only the
// centres, so only relabel can follow it.
func (c *clustering) relocateInPatches(trials int, random *rand.Rand) {
	patches := c.drawPatches(random)
	if len(patches) < c.machine.Team.Size() {
		for _, p := range patches {
			c.improvePatch(c.machine, p, trials)
		}
		return
	}
	alone := layout.Machine{Kernels: c.machine.Kernels, Team: team.New(context.Background(), 1)}
	defer alone.Team.Close()
	c.machine.Team.Run(len(patches), func(_, at int) { c.improvePatch(alone, patches[at], trials) })
}

// drawPatches divides the clusters evenly. Each patch is the free clusters nearest to a
// drawn one. The last ones are scattered, which lets centres move between far regions.
func (c *clustering) drawPatches(random *rand.Rand) []patch {
	patches := make([]patch, team.Parts(len(c.clusters), patchSize))
	free, patchOf := make([]int32, len(c.clusters)), make([]int, len(c.clusters))
	for i := range free {
		free[i], patchOf[i] = int32(i), none
	}
	for at := range patches {
		size, middle := len(free)/(len(patches)-at), free[random.IntN(len(free))]
		ranks, near := make([]rank, size), make([]int32, size)
		clearRanks(ranks)
		for _, i := range free {
			insertRank(ranks, i, c.square(c.center(middle), c.center(i)))
		}
		for place, r := range ranks {
			near[place], patchOf[r.Candidate] = r.Candidate, at
		}
		free = slices.DeleteFunc(free, func(i int32) bool { return patchOf[i] != none })
		patches[at] = patch{clusters: near, seed: random.Uint64()}
	}
	for j, i := range c.labels {
		if p := &patches[patchOf[i]]; c.Weights[j] > 0 {
			p.members = append(p.members, int32(j))
		}
	}
	return patches
}

func (c *clustering) improvePatch(machine layout.Machine, p patch, trials int) {
	if c.stopped() || len(p.members) <= len(p.clusters) {
		return
	}
	part := newClustering(c.subspace(machine, p.members), pick.Rows(c.centers, c.Dims, p.clusters), pick.Rows(c.fixed, 1, p.clusters))
	part.relabel()
	part.recenter()
	part.relocate(trials, rand.New(rand.NewPCG(p.seed, 0)))
	for at, i := range p.clusters {
		copy(c.center(i), part.center(int32(at)))
	}
}

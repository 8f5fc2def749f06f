package dualfit_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dualfit/dualfit"
)

// branchingCase returns a small case whose tree has a few branches, with its result and its proof.
func branchingCase(t testing.TB, k int) (*gapCase, *dualfit.Result, []byte) {
	for seed := uint64(0); ; seed++ {
		c := newGapCase(rand.New(rand.NewPCG(seed, 17)), 40, 14, 100)
		c.options.K = k
		if k == 0 {
			c.options.OpeningCosts = slices.Repeat([]float64{50}, 14)
		}
		result, proof := c.prove(t.Context(), t)
		if result.Nodes >= 5 {
			return c, result, proof
		}
	}
}

// sealed ends records as a proof file ends, so that only the argument can refuse them.
func sealed(records []byte, cost float64) []byte {
	file := binary.LittleEndian.AppendUint64(append(slices.Clone(records), 'Z'), math.Float64bits(cost))
	return binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
}

func unsealed(proof []byte) []byte { return proof[:len(proof)-13] }

func TestVerifyTreeRefusesDamage(t *testing.T) {
	c, result, proof := branchingCase(t, 4)
	refused := func(what string, at int, proof []byte) {
		if err := c.verify(t, result, proof); !errors.Is(err, dualfit.ErrClaim) {
			t.Fatalf("%s at byte %d: %v", what, at, err)
		}
	}
	for at := range proof {
		if testing.Short() && at%11 != 0 {
			continue
		}
		refused("cut", at, proof[:at])
		altered := slices.Clone(proof)
		altered[at] ^= 1 << (at % 8)
		refused("altered", at, altered)
		if at < len(unsealed(proof)) {
			refused("cut and sealed", at, sealed(proof[:at], result.Cost))
		}
	}
	refused("lengthened", len(proof), append(slices.Clone(proof), 'E'))
	if err := dualfit.Verify(t.Context(), c.problem, c.options, result); !errors.Is(err, dualfit.ErrClaim) {
		t.Errorf("without the tree: %v", err)
	}
}

// claimedOptimal returns a result that is true but for its claim that these centres are the best.
func (c *gapCase) claimedOptimal(t testing.TB, centers []int, like *dualfit.Result) *dualfit.Result {
	result := *like
	result.Centers = centers
	labels, err := dualfit.Assign(t.Context(), c.problem, c.options, centers)
	if err != nil {
		t.Fatal(err)
	}
	result.Labels = labels
	result.Cost = 0
	for j, label := range result.Labels {
		result.Cost += c.costs[j][centers[label]]
	}
	if c.options.K == 0 {
		result.Cost += c.options.OpeningCosts[0] * float64(len(centers))
	}
	result.LowerBound = result.Cost
	return &result
}

func TestVerifyTreeRefusesOtherClaims(t *testing.T) {
	c, result, proof := branchingCase(t, 4)
	refused := func(claim string, result *dualfit.Result, proof []byte) {
		t.Helper()
		failed, ok := errors.AsType[*dualfit.ClaimError](c.verify(t, result, proof))
		if !ok || failed.Claim != claim {
			t.Errorf("found %v, expected a refusal of %s", failed, claim)
		}
	}
	worse := c.claimedOptimal(t, []int{0, 1, 2, 3}, result)
	refused("proof", worse, proof)
	refused("lower_bound", worse, sealed(unsealed(proof), worse.Cost))

	miscounted := *result
	miscounted.Nodes++
	refused("nodes", &miscounted, proof)

	// In another input the answer costs the same, but a candidate outside it serves everyone for nothing.
	outside := 0
	for slices.Contains(result.Centers, outside) {
		outside++
	}
	for _, row := range c.costs {
		row[outside] = 0
	}
	c.problem = must(dualfit.FromRows(c.costs))
	if err := c.verify(t, result, proof); !errors.Is(err, dualfit.ErrClaim) {
		t.Errorf("another input: %v", err)
	}
	c.options.K++
	refused("proof", result, proof)
}

// A falseClaim is a result whose bound is just above the optimum. No file at all may prove it.
type falseClaim struct {
	*gapCase
	result dualfit.Result
	// records are those of a sound tree for the optimum.
	records []byte
}

func newFalseClaim(t testing.TB, k int) *falseClaim {
	c, best, proof := branchingCase(t, k)
	worse := c.claimedOptimal(t, []int{0, 1, 2, 3}, best)
	worse.LowerBound = math.Nextafter(best.Cost, math.Inf(1))
	worse.Gap = worse.Cost/worse.LowerBound - 1
	worse.Stop = dualfit.StopTimeLimit
	worse.FactorProven = false
	c.options.Threads = 1
	return &falseClaim{c, *worse, unsealed(proof)}
}

// refusal offers records for the claim, and returns the name of the claim that fails.
func (f *falseClaim) refusal(t *testing.T, records []byte) string {
	claim := f.result
	for {
		failed, ok := errors.AsType[*dualfit.ClaimError](f.verify(t, &claim, sealed(records, claim.Cost)))
		if !ok {
			t.Fatalf("a false bound was not refused: %q", records)
		}
		// Claim the count of nodes that the file has, so that its bound is what gets judged.
		if _, err := fmt.Sscanf(failed.Reason, "claimed %d, but the tree has %d", new(int), &claim.Nodes); err != nil {
			return failed.Claim
		}
	}
}

func TestNoAlteredTreeProvesTooMuch(t *testing.T) {
	trials := 3000
	if testing.Short() {
		trials = 300
	}
	random := rand.New(rand.NewPCG(9, 17))
	for _, k := range []int{4, 0} {
		claim := newFalseClaim(t, k)
		wellFormed := 0
		for range trials {
			records := slices.Clone(claim.records)
			for range 1 + random.IntN(3) {
				at := random.IntN(len(records))
				switch random.IntN(4) {
				case 0:
					records = slices.Insert(records, at, "CRTLBEPN"[random.IntN(8)], byte(random.IntN(28)))
				case 1:
					records = slices.Delete(records, at, at+1)
				default:
					records[at] ^= byte(random.IntN(128))
				}
			}
			if claim.refusal(t, records) == "lower_bound" {
				wellFormed++
			}
		}
		if wellFormed < trials/10 {
			t.Errorf("k = %d: only %d of %d files got as far as their bound", k, wellFormed, trials)
		}
	}
}

func FuzzVerifyTree(f *testing.F) {
	claims := map[bool]*falseClaim{false: newFalseClaim(f, 4), true: newFalseClaim(f, 0)}
	for priced, claim := range claims {
		f.Add(priced, claim.records)
	}
	f.Fuzz(func(t *testing.T, priced bool, records []byte) { claims[priced].refusal(t, records) })
}

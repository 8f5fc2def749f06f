package tree_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/testing/sample"
	"github.com/dualfit/dualfit/internal/testing/trial"
)

// TestMain fails if any test, whatever its fault, leaves a goroutine running.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// branchingCase returns a small case whose tree has a few branches, with its result and its proof.
func branchingCase(t testing.TB, k int) (*trial.Case, *dualfit.Result, []byte) {
	for seed := uint64(0); ; seed++ {
		c := trial.DrawGap(rand.New(rand.NewPCG(seed, 17)), 40, 14, 100)
		c.Options.K = k
		if k == 0 {
			c.Options.OpeningCosts = slices.Repeat([]float64{50}, 14)
		}
		result, proof := c.Prove(t.Context(), t)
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
		if err := c.VerifyTree(t, result, proof); !errors.Is(err, dualfit.ErrClaim) {
			t.Fatalf("%s at byte %d: %v", what, at, err)
		}
	}
	for at := range proof {
		if at%sample.Size(11, 3, 1) != 0 {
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
	if err := dualfit.Verify(t.Context(), c.Problem, c.Options, result); !errors.Is(err, dualfit.ErrClaim) {
		t.Errorf("without the tree: %v", err)
	}
}

// claimedOptimal returns a result that is true but for its claim that these centres are the best.
func claimedOptimal(t testing.TB, c *trial.Case, centers []int, like *dualfit.Result) *dualfit.Result {
	result := *like
	result.Centers = centers
	labels, err := dualfit.Assign(t.Context(), c.Problem, c.Options, centers)
	if err != nil {
		t.Fatal(err)
	}
	result.Labels = labels
	result.Cost = 0
	for j, label := range result.Labels {
		result.Cost += c.Rows[j][centers[label]]
	}
	if c.Options.K == 0 {
		result.Cost += c.Options.OpeningCosts[0] * float64(len(centers))
	}
	result.LowerBound = result.Cost
	return &result
}

func TestVerifyTreeRefusesOtherClaims(t *testing.T) {
	c, result, proof := branchingCase(t, 4)
	refused := func(claim string, result *dualfit.Result, proof []byte) {
		t.Helper()
		failed, ok := errors.AsType[*dualfit.ClaimError](c.VerifyTree(t, result, proof))
		if !ok || failed.Claim != claim {
			t.Errorf("found %v, expected a refusal of %s", failed, claim)
		}
	}
	worse := claimedOptimal(t, c, []int{0, 1, 2, 3}, result)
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
	for _, row := range c.Rows {
		row[outside] = 0
	}
	c.Problem = trial.Must(dualfit.FromRows(c.Rows))
	if err := c.VerifyTree(t, result, proof); !errors.Is(err, dualfit.ErrClaim) {
		t.Errorf("another input: %v", err)
	}
	c.Options.K++
	refused("proof", result, proof)
}

// A falseClaim is a result whose bound is just above the optimum. No file at all may prove it.
type falseClaim struct {
	*trial.Case
	result dualfit.Result
	// records are those of a sound tree for the optimum.
	records []byte
}

func newFalseClaim(t testing.TB, k int) *falseClaim {
	c, best, proof := branchingCase(t, k)
	worse := claimedOptimal(t, c, []int{0, 1, 2, 3}, best)
	worse.LowerBound = math.Nextafter(best.Cost, math.Inf(1))
	worse.Gap = worse.Cost/worse.LowerBound - 1
	worse.Stop = dualfit.StopTimeLimit
	worse.FactorProven = false
	c.Options.Threads = 1
	return &falseClaim{c, *worse, unsealed(proof)}
}

// refusal offers records for the claim, and returns the name of the claim that fails.
func (f *falseClaim) refusal(t *testing.T, records []byte) string {
	claim := f.result
	for {
		failed, ok := errors.AsType[*dualfit.ClaimError](f.VerifyTree(t, &claim, sealed(records, claim.Cost)))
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
	trials := sample.Size(300, 600, 3000)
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

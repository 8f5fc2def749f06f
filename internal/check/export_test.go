package check

import "context"

// Sums lets tests that need package measure, which imports this one, see each candidate's bid sum.
func Sums(ctx context.Context, p *Problem, dual []float64) (sums []float64, whole bool, err error) {
	if p.OnLoads() {
		return knapsackSums(ctx, p, Settings{}, dual)
	}
	return bidSums(ctx, p, Settings{}, dual)
}

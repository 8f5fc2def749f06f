// Package labels gives clients the labels of their nearest centres, and scores
// labellings by their silhouettes. It reads distances in plain float64, as the checker
// does, and expects arguments that the caller has validated.
package labels

import (
	"context"
	"math"

	"github.com/dualfit/dualfit/internal/check"
)

// Assign returns for each client the position in centers of its nearest centre, or −1
// if it reaches none.
func Assign(ctx context.Context, costs *check.Costs, settings check.Settings, centers []int) ([]int, error) {
	labels := make([]int, costs.Clients)
	err := check.InBlocks(ctx, settings, costs.Clients, func(from, to int) error {
		for client := from; client < to; client++ {
			label, value, err := costs.Nearest(client, centers)
			if err != nil {
				return err
			}
			if math.IsInf(value, 1) {
				label = -1
			}
			labels[client] = label
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return labels, nil
}

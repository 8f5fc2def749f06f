package pass

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/dualfit/dualfit/cmd/dualfit-beam/internal/store"
)

// write prices a shard and writes each point's label and level. Every attempt has files of
// its own, and the driver publishes those of the one receipt that the runner kept.
func (p *Plan) write(ctx context.Context, receipt *Receipt, prices *pricer) error {
	attempt := store.Unique(fmt.Sprintf("%s/shard-%d", p.Price.Out, receipt.Shard))
	receipt.Labels = attempt + "-labels"
	receipt.Dual = attempt + "-dual"
	return store.Write(ctx, receipt.Labels, func(labelFile io.Writer) error {
		return store.Write(ctx, receipt.Dual, func(dualFile io.Writer) error {
			// A bufio.Writer keeps its first error for Flush.
			labels, dual := bufio.NewWriter(labelFile), bufio.NewWriter(dualFile)
			labels.WriteString("label\n")
			dual.WriteString("dual\n")
			err := p.scan(ctx, receipt, func(point Point) {
				prices.add(point)
				labels.Write(append(strconv.AppendInt(labels.AvailableBuffer(), int64(prices.labels[0]), 10), '\n'))
				dual.Write(append(strconv.AppendFloat(dual.AvailableBuffer(), prices.levels[0], 'g', -1, 64), '\n'))
			})
			return errors.Join(err, labels.Flush(), dual.Flush())
		})
	})
}

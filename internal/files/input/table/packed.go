package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/dualfit/dualfit/internal/files/input/cells"
	"github.com/dualfit/dualfit/internal/files/input/dataset"
	"github.com/dualfit/dualfit/internal/files/input/frame"
	"github.com/dualfit/dualfit/internal/files/input/guess"
	"github.com/dualfit/dualfit/internal/files/input/message"
	"github.com/dualfit/dualfit/internal/files/input/packed"
	"github.com/dualfit/dualfit/internal/files/input/parse"
	"github.com/dualfit/dualfit/internal/files/input/source"
)

// A packedColumn holds a list or a point in each cell. Its parts become columns after the file's last,
// so that the file's own keep their positions.
type packedColumn struct {
	at           int
	kind         packed.Kind
	first, width int // of its parts
	inUse        bool
}

func (p packedColumn) hasPart(column int) bool { return column >= p.first && column < p.first+p.width }

// addPackedColumns adds the parts of every such column, so that flags can name them.
func (t *table) addPackedColumns(body []cells.Row) {
	t.fileWidth = len(t.Columns)
	if t.FirstEdition || t.Spec.HoldsAmounts || !t.Spec.MayBe("points") {
		return
	}
	for at := range t.fileWidth {
		if t.Columns[at].Numeric && !t.Columns[at].LikeID && body[0].HasNumber() {
			continue
		}
		kind, width := guess.PackedColumn(body, at, t.Spec.Metric == dataset.DTW)
		if at == t.PlaceColumn-1 || kind == packed.Point && t.Spec.Metric == dataset.Haversine {
			kind = packed.Point
			width = 2
		}
		if kind == packed.None || len(t.Columns)+width > source.MostColumns {
			continue
		}
		t.Columns[at].Numeric = false
		t.packed = append(t.packed, packedColumn{at: at, kind: kind, first: len(t.Columns), width: width})
		for part := range width {
			t.Columns = append(t.Columns, frame.Column{Title: t.partTitle(at, kind, part), Numeric: true, Slot: -1})
		}
	}
}

func (t *table) partTitle(column int, kind packed.Kind, part int) string {
	name := fmt.Sprintf("%.80s", t.ColumnName(column))
	switch {
	case kind == packed.List:
		return fmt.Sprintf("%s[%d]", name, part)
	case t.Spec.Metric == dataset.Haversine:
		return name + []string{".lon", ".lat"}[part]
	}
	return fmt.Sprintf("%s.%c", name, "xyz"[min(part, 2)])
}

// settlePacked decides which packed columns are in use, and makes their parts the coordinates.
func (t *table) settlePacked() error {
	if t.packed == nil {
		return nil
	}
	used, err := t.packedInUse()
	if err != nil {
		return err
	}
	if used == nil {
		t.Columns = t.Columns[:t.fileWidth]
		t.packed = nil
		return t.checkNamedWithin(t.fileWidth)
	}
	t.Revise()
	t.NextNumbers = nil
	t.Spec.Input = "points"
	t.guessed.Width = len(t.Columns)
	if t.Chosen == nil && t.Spec.Metric != dataset.Gower { // which compares the other columns too
		t.Chosen = used
	}
	for at := range t.packed {
		t.usePacked(&t.packed[at], slices.Contains(used, t.packed[at].at))
	}
	t.parts = make([]float64, len(t.Columns)-t.fileWidth)
	return nil
}

// checkNamedWithin refuses an --id or --weights that names a part of a column that is not in use.
func (t *table) checkNamedWithin(width int) error {
	if slices.Max(slices.Concat([]int{t.IDColumn, t.WeightColumn, t.OpeningCostColumn}, t.LoadColumns, t.Chosen)) >= width {
		return t.Fault(0, 0, "a flag names a part of a list or a point that is not among the coordinates; --columns chooses them")
	}
	return nil
}

func (t *table) usePacked(p *packedColumn, inUse bool) {
	p.inUse = inUse
	var parts []int
	for part := p.first; part < p.first+p.width; part++ {
		parts = append(parts, part)
		if !inUse {
			t.Columns[part] = frame.Column{Slot: -1}
		}
	}
	if !inUse {
		return
	}
	t.guessed.Unpacked = append(t.guessed.Unpacked, p.at+1)
	if at := slices.Index(t.Chosen, p.at); at >= 0 {
		t.Chosen = slices.Replace(slices.Clone(t.Chosen), at, at+1, parts...)
	}
	if p.kind == packed.Point && t.Spec.Metric == dataset.Euclidean && t.PlaceColumn == 0 && !t.Spec.SecondFile {
		t.Remark("if the points are longitudes and latitudes, say --metric haversine")
	}
}

// packedInUse returns the packed columns that flags, a result or the format name, or else the only one.
func (t *table) packedInUse() (used []int, err error) {
	for _, p := range t.packed {
		isUsed := p.at != t.IDColumn
		switch {
		case t.Chosen != nil:
			isUsed = slices.Contains(t.Chosen, p.at) || slices.ContainsFunc(t.Chosen, p.hasPart)
		case t.recorded != nil:
			isUsed = slices.Contains(t.recorded.Unpacked, p.at+1)
		case t.PlaceColumn > 0:
			isUsed = p.at == t.PlaceColumn-1
		}
		if isUsed {
			used = append(used, p.at)
		}
	}
	if t.Chosen != nil || t.recorded != nil || t.PlaceColumn > 0 {
		return used, nil
	}
	if guess.HasPlainPlace(t.Frame, t.Where(func(at int) bool { return at < t.fileWidth && t.Columns[at].Numeric })) {
		return nil, nil
	}
	if len(used) > 1 {
		return nil, t.Fault(0, 0, fmt.Sprintf("found lists or points in the columns %s; say which with --columns", message.List(t.ColumnNames(used))))
	}
	return used, nil
}

// isUnpacked reports whether a column of the file has given way to its parts.
func (t *table) isUnpacked(column int) bool {
	return slices.ContainsFunc(t.packed, func(p packedColumn) bool { return p.inUse && p.at == column })
}

// fileColumn returns the column of the file in which a column's cells stand.
func (t *table) fileColumn(column int) int {
	if at := slices.IndexFunc(t.packed, func(p packedColumn) bool { return p.hasPart(column) }); at >= 0 {
		return t.packed[at].at
	}
	return column
}

// holdsPacked reports whether a row is data by its lists or points, though it may have no plain number.
func (t *table) holdsPacked(row *cells.Row) bool {
	return slices.ContainsFunc(t.packed, func(p packedColumn) bool {
		_, kind := packed.Parse(nil, row.Cell(p.at))
		return kind != packed.None
	})
}

// unpack parses the packed cells of the row to come into t.parts, and empties them.
func (t *table) unpack(row *cells.Row) error {
	for _, p := range t.packed {
		if !p.inUse {
			continue
		}
		cell := row.Cell(p.at)
		var kind packed.Kind
		t.unpacked, kind = packed.Parse(t.unpacked[:0], cell)
		mayBeTotals := t.Spec.Metric != dataset.Gower && kind == packed.None && guess.IsTotalLabel(string(cell))
		if kind != p.kind && !parse.IsMissing(cell) && !mayBeTotals {
			expected := map[packed.Kind]string{packed.List: "a list of numbers", packed.Point: "a point such as POINT (1 2)"}[p.kind]
			return t.Fault(row.Line, p.at+1, message.Found(string(cell), expected+" as in other rows"))
		}
		if err := t.takeParts(row.Line, p, t.unpacked); err != nil {
			return err
		}
		if kind != packed.None && p.at != t.IDColumn {
			row.Cells[p.at] = nil
		}
	}
	return nil
}

func (t *table) takeParts(line int, p packedColumn, numbers []float64) error {
	isSeries := t.Spec.Metric == dataset.DTW
	switch {
	case len(numbers) == p.width || len(numbers) == 0 || isSeries && len(numbers) < p.width:
	case p.kind == packed.Point && t.Spec.Metric == dataset.Haversine: // the third is a height
	case isSeries && p.first+p.width == len(t.Columns) && slices.Contains(t.Chosen, len(t.Columns)-1):
		t.tails[t.Height] = slices.Clone(numbers[p.width:])
		t.Claim(8 * int64(len(numbers)))
	default:
		return t.Fault(line, p.at+1, fmt.Sprintf("found %s, expected %d as in other rows; for series of unequal lengths, say --metric dtw",
			message.Count(len(numbers), "number"), p.width))
	}
	parts := t.parts[p.first-t.fileWidth:][:p.width]
	for at := copy(parts, numbers); at < len(parts); at++ {
		parts[at] = math.NaN()
	}
	return nil
}

// addParts adds what unpack found to the row's numbers.
func (t *table) addParts() {
	for at, value := range t.parts {
		c := &t.Columns[t.fileWidth+at]
		if c.Slot >= 0 {
			t.rowNumbers = append(t.rowNumbers, value)
		}
		if c.Slot >= 0 && math.IsNaN(value) {
			c.NoteOdd(t.Height, nil)
		}
		if c.Names != nil {
			c.Names.Add(nil)
		}
	}
}

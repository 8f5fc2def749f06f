package input

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
)

const sayPairs = "--input pairs --columns CLIENT,CANDIDATE,DISTANCE"

// pairColumns returns those of client, candidate and distance: as chosen, as titled, or the first three after an index.
func (t *table) pairColumns() []int {
	if t.chosen != nil {
		return t.chosen
	}
	titled := func(title func(string) bool) []int {
		return t.where(func(at int) bool { return t.header && len(t.columns) < 100 && title(t.columns[at].title) })
	}
	if a, b, c := titled(clientTitle), titled(candidateTitle), titled(distanceTitle); len(a) == 1 && len(b) == 1 && len(c) == 1 && c[0] != a[0] && c[0] != b[0] {
		return []int{a[0], b[0], c[0]}
	}
	first := t.margin
	if t.header && len(t.columns) > first+3 && (indexTitle(t.columns[first].title) || plainTitle(t.columns[first].title) == "id") {
		first++
	}
	columns := t.where(func(at int) bool { return at >= first && at != t.weights })
	return columns[:min(3, len(columns))]
}

// planPairs keeps the names of clients and candidates as they are written.
func (t *table) planPairs(body []row) error {
	columns := t.pairColumns()
	if len(columns) != 3 {
		return t.fault(0, 0, "found "+count(len(columns), "column")+", expected three: say "+sayPairs)
	}
	measured := func(at int) bool {
		c := t.columns[at]
		return c.numeric && !c.idLike && (distanceTitle(c.title) || slices.ContainsFunc(body, func(row row) bool {
			value, _ := parseNumber(row.cell(at), max(t.mark, ','))
			return value != math.Floor(value)
		}))
	}
	if t.chosen == nil && (t.columns[columns[2]].slot < 0 || slices.ContainsFunc(columns[:2], measured)) {
		return t.fault(0, 0, fmt.Sprintf("found the columns %s, which are not a client, a candidate and a distance in this order; say %s",
			list(t.namesOf(columns)), sayPairs))
	}
	for _, at := range columns[:2] {
		t.columns[at].names = newDictionary()
	}
	return nil
}

func (d *Dataset) takePairs(t *table) error {
	columns := t.pairColumns()
	t.tookID = false
	clients, candidates := t.keysOf(columns[0], t.height), t.keysOf(columns[1], t.height)
	for at, k := range []*keys{clients, candidates} {
		if code, found := k.index[""]; found {
			return t.fault(t.line(slices.Index(k.ofRow, code)), columns[at]+1, foundText("", "a name"))
		}
	}
	if t.spec.Symmetric || len(clients.names) == len(candidates.names) && candidates.within(clients) {
		candidates.renumber(clients)
	}
	for _, name := range t.spec.names {
		candidates.add(name)
	}
	m, err := t.pairMatrix(clients, candidates, columns[2])
	if err != nil {
		return err
	}
	if t.weights >= 0 && !t.spec.others {
		if d.Options.Weights, err = t.clientWeights(clients); err != nil {
			return err
		}
	}
	names := t.namesOf(columns)
	d.ClientNames, d.CandidateNames = clients.names, candidates.names
	d.Description = fmt.Sprintf("%s of %s (column %.40s) and %s (column %.40s), distances from column %.40s", count(t.height, "pair"),
		count(m.clients, "client"), names[0], count(m.candidates, "candidate"), names[1], names[2]) + t.describeRoles(columns, -1)
	t.remarkOnAbsentPairs(m, clients, candidates)
	d.Problem, err = m.problem()
	return err
}

func (t *table) pairMatrix(clients, candidates *keys, column int) (*pairMatrix, error) {
	m := newPairMatrix(t.source, len(clients.names), len(candidates.names), t.height)
	if m == nil {
		return nil, t.err
	}
	c := t.columns[column]
	for row := range t.height {
		j, i, value := int(clients.ofRow[row]), int(candidates.ofRow[row]), t.at(row, column)
		if math.IsNaN(value) && !c.text.isAt(row) && !c.nan.isAt(row) {
			continue // empty or NA says that there is no way; NaN, that a calculation failed
		}
		if !distances.holds(value) {
			return nil, t.badCell(row, column, aDistance)
		}
		if before, found := m.get(j, i); found && before != value {
			return nil, t.fault(t.line(row), column+1, fmt.Sprintf("found %v from %.40q to %.40q, expected %v as on an earlier line",
				value, clients.names[j], candidates.names[i], before))
		}
		m.set(j, i, value)
	}
	if t.spec.Symmetric {
		m.mirror(clients, candidates)
		t.remark("absent pairs filled from the other direction")
	}
	return m, nil
}

func (t *table) remarkOnAbsentPairs(m *pairMatrix, clients, candidates *keys) {
	all := int64(m.clients) * int64(m.candidates)
	if int64(m.known) == all {
		return
	}
	text := fmt.Sprintf("%s of %s pairs absent or empty, and so unreachable", humanize.Comma(all-int64(m.known)), humanize.Comma(all))
	shared := 0
	for _, name := range candidates.names {
		if clients.has(name) {
			shared++
		}
	}
	if 2*shared >= m.candidates && !t.spec.Symmetric {
		text += " (--symmetric fills in the other direction, and 0 from each to itself)"
	}
	t.remark(text)
	for _, k := range []*keys{clients, candidates} {
		if a, b := k.lookAlikes(); a != b {
			t.remark(fmt.Sprintf("%.40q and %.40q count as different names", a, b))
		}
	}
}

// clientWeights takes a column that repeats a client's weight on each of its rows.
func (t *table) clientWeights(clients *keys) ([]float64, error) {
	if err := t.check([]int{t.weights}, weights); err != nil {
		return nil, err
	}
	all := slices.Repeat([]float64{-1}, len(clients.names))
	for row, j := range clients.ofRow {
		weight := t.at(row, t.weights)
		if all[j] >= 0 && all[j] != weight {
			return nil, t.fault(t.line(row), t.weights+1, fmt.Sprintf("found the weight %v for the client %.40q, expected %v as on its earlier lines; --columns names the client first",
				weight, clients.names[j], all[j]))
		}
		all[j] = weight
	}
	if j := slices.Index(all, -1); j >= 0 {
		return nil, t.fault(0, t.weights+1, fmt.Sprintf("found no weight for %.40q, which is never the client of a row", clients.names[j]))
	}
	return all, nil
}

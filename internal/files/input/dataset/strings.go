package dataset

// SetStringCandidates makes Problem the distances from the clients to other strings.
// Texts is nil where those are their own names.
func (d *Dataset) SetStringCandidates(texts, names []string) (err error) {
	d.CandidateStrings = texts
	d.CandidateNames = names
	clients := d.ClientStrings
	if clients == nil {
		clients = d.ClientNames
	}
	if texts == nil {
		texts = names
	}
	d.Problem, err = measureStrings(clients, texts, d.Spec.Metric)
	return err
}

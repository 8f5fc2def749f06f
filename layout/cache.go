package layout

// A Cache keeps the tiles of a problem between solves.
type Cache struct{}

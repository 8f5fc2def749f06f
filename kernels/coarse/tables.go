//go:build !purego && (amd64 || arm64)

package coarse

// setLanes lists, for each mask of eight lanes, the numbers of the lanes that are set. setCounts counts them.
var setLanes, setCounts = func() (lanes [256][8]uint16, counts [256]uint8) {
	for mask := range lanes {
		for lane := range uint16(8) {
			if mask>>lane&1 == 1 {
				lanes[mask][counts[mask]] = lane
				counts[mask]++
			}
		}
	}
	return lanes, counts
}()

// The tables are read by assembly alone.
var _, _ = &setLanes, &setCounts

package sparse

// putsOffHub lowers the floor, and reports true, if a symmetric pivot would join a great many rows
// that are waiting into one dense block. A hub is an unknown that many constraints share, such
// as the first radius of a fillet or the distance of an offset; it has to be eliminated last.
func (e *elimination) putsOffHub(row int32) bool {
	const (
		hubLength = 256
		rounding  = 1e-13 // a diagonal below this may be a zero, which has to wait for the hub
	)
	if !e.symmetric || e.rows[row].length < hubLength {
		return false
	}
	neighbours, _ := e.row(row)
	waiting, most := 0, 0.0
	for _, i := range neighbours {
		if e.done[i] || e.rows[i].length >= hubLength {
			continue
		}
		if size := e.size(i); size <= e.floor && size > max(rounding, e.tolerance) {
			waiting, most = waiting+1, max(most, size)
		}
	}
	if waiting < hubLength/4 {
		return false
	}
	e.floor = max(most/32, e.tolerance)
	e.reopen()
	return true
}

package instance

var symmetricFormat = format{
	name: SymmetricEdges, aliases: []string{"symmetric", "biqmac", "mqlib"},
	find:       func(r *reader, first row) parser { return findList(r, first, SymmetricEdges, triangle) },
	firstLabel: 1, extension: ".txt", write: (*writer).symmetricEdges,
}

// symmetricEdges halves what is off the diagonal of a quadratic form, since its readers count that twice.
func (w *writer) symmetricEdges() {
	w.edgeList(func(i, j int32, value term) {
		if i != j && w.in.Convention.sumsEntries() {
			w.endLine(value.times(0.5).Append(w.pair(i, j)))
		} else {
			w.numbered(i, j, value)
		}
	}, Note{keyFormat, string(SymmetricEdges)})
}

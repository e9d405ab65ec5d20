package sparse

// stepHeap yields the least of its steps first; container/heap would allocate for each.
type stepHeap []int32

func (heap *stepHeap) push(step int32) {
	h := append(*heap, step)
	for i := len(h) - 1; i > 0 && h[(i-1)/2] > h[i]; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*heap = h
}

func (heap *stepHeap) pop() int32 {
	h := *heap
	least := h[0]
	h[0], h = h[len(h)-1], h[:len(h)-1]
	for i := 0; 2*i+1 < len(h); {
		child := 2*i + 1
		if child+1 < len(h) && h[child+1] < h[child] {
			child++
		}
		if h[i] <= h[child] {
			break
		}
		h[i], h[child], i = h[child], h[i], child
	}
	*heap = h
	return least
}

package sparse

// buckets keeps items in linked lists by a small count, to find the sparsest quickly.
type buckets struct {
	head  [maxBucket + 1]int32
	links []link
	size  int
}

type link struct{ next, previous, bucket int32 }

// Counts above maxBucket share one list: among rows that long the choice matters little.
const (
	maxBucket = 127
	none      = -1
)

func (b *buckets) reset(items int) {
	for i := range b.head {
		b.head[i] = none
	}
	b.links, b.size = zeroed(b.links, items), 0
}

// file moves an item to the list for count; zero takes it out.
func (b *buckets) file(item, count int32) {
	count = min(count, maxBucket)
	l := &b.links[item]
	if l.bucket == count {
		return
	}
	if l.bucket != 0 {
		b.size--
		if l.previous == none {
			b.head[l.bucket] = l.next
		} else {
			b.links[l.previous].next = l.next
		}
		if l.next != none {
			b.links[l.next].previous = l.previous
		}
	}
	if l.bucket = count; count != 0 {
		b.size++
		l.next, l.previous = b.head[count], none
		if l.next != none {
			b.links[l.next].previous = item
		}
		b.head[count] = item
	}
}

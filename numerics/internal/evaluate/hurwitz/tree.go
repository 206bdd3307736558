package hurwitz

// A node stands for the residues r with centre − reach ≤ r < centre + reach, or
// with no reach for its centre alone. It has two sides: the terms r + kq, and
// their mirror images q − r + kq.
type node struct {
	centre, reach int
	depth         int
	isLeaf        bool

	// By side, the node expands the terms with from ≤ k < to. Those above belong
	// to its ancestors. Those below belong to its children or, in a leaf, are
	// computed for each residue.
	from, to [2]int
}

// A tree covers the residues up to q/2. Each term is expanded in the widest node
// in which it varies slowly enough.
type tree struct {
	design
	q      int
	nodes  []node // each before its children, from left to right
	leaves []node
	roots  []node
}

func newTree(d design, modulus uint64) *tree {
	t := &tree{design: d, q: int(modulus)}
	all := [2]int{d.summed, d.summed}
	if d.widest == 0 {
		for r := 1; r <= max(t.q/2, 1); r++ {
			if coprime(r, t.q) {
				t.grow(node{centre: r, to: all})
			}
		}
		return t
	}
	for start := 0; start <= t.q/2; start += 2 * d.widest {
		t.grow(node{centre: start + d.widest, reach: d.widest, to: all})
	}
	return t
}

func (t *tree) grow(n node) {
	for side := range n.from {
		short := n.reach*t.slowness - t.class(n.centre, side)
		n.from[side] = max(short+t.q-1, 0) / t.q
	}
	n.isLeaf = n.reach <= t.narrowest || n.from == [2]int{}
	if t.nodes = append(t.nodes, n); n.depth == 0 {
		t.roots = append(t.roots, n)
	}
	if n.isLeaf {
		t.leaves = append(t.leaves, n)
		return
	}
	half := n.reach / 2
	for _, centre := range [...]int{n.centre - half, n.centre + half} {
		if centre-half <= t.q/2 {
			t.grow(node{centre: centre, reach: half, depth: n.depth + 1, to: n.from})
		}
	}
}

// class returns r, or on the second side q − r. For ζ that is 1 again.
func (t *tree) class(r, side int) int {
	if side == 0 {
		return r
	}
	return max(t.q-r, 1)
}

// end returns the first residue beyond the node.
func (n *node) end() int { return n.centre + max(n.reach, 1) }

func coprime(a, b int) bool {
	for b != 0 {
		a, b = b, a%b
	}
	return a == 1
}

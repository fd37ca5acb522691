package centrality

// tree holds the cheapest routes from one origin, for Brandes' accumulation. Nodes are numbered as
// they are settled, so each comes after its parents. Nodes 0 and 1 are the origin's two departures.
//
// Every node has one parent, but for a fork: a node made where two sets of routes tie, which shares
// its flow between them by their counts. Without ties, accumulation is one addition a node.
type tree struct {
	nodes  []node
	forks  []fork
	counts []routeCount // counts[0] is one route, and counts[i+1] is that of forks[i]
	flow   []uint64     // by node
	none   int32        // the chain of a link that passes along none
}

// link leads back to a parent node, along the whole of one chain.
type link struct{ parent, chain int32 }

type node struct {
	link
	count int32 // index into counts
}

type fork struct {
	node  int32
	other link
	share float64 // of the flow, for the other link
}

const rootCount = 2

func newTree(g *Graph) tree {
	return tree{nodes: make([]node, rootCount), counts: []routeCount{{value: 1}}, none: int32(g.chainCount())}
}

func (t *tree) reset() {
	t.nodes, t.forks, t.counts = t.nodes[:rootCount], t.forks[:0], t.counts[:1]
}

// grow adds a node and returns its number.
func (t *tree) grow(back link) int32 {
	t.nodes = append(t.nodes, node{link: back, count: t.nodes[back.parent].count})
	return int32(len(t.nodes) - 1)
}

// join returns a link that stands for the routes of two links.
func (t *tree) join(a, b link) link {
	count, share := t.routesTo(b.parent).plus(t.routesTo(a.parent))
	number := int32(len(t.nodes))
	t.nodes = append(t.nodes, node{link: a, count: int32(len(t.counts))})
	t.counts = append(t.counts, count)
	t.forks = append(t.forks, fork{node: number, other: b, share: share})
	return link{parent: number, chain: t.none}
}

func (t *tree) routesTo(node int32) routeCount { return t.counts[t.nodes[node].count] }

// divide shares one destination between two nodes, by their numbers of routes.
func (t *tree) divide(a, b int32) (forA, forB uint64) {
	_, share := t.routesTo(a).plus(t.routesTo(b))
	forA = portion(oneRoute, share)
	return forA, oneRoute - forA
}

// clearFlow starts an accumulation over the first size nodes.
func (t *tree) clearFlow(size int) {
	t.flow = append(t.flow[:0], make([]uint64, size)...)
}

// drain passes every node's flow back to the roots, and adds it to the chains on the way.
func (t *tree) drain(through []wide) {
	flow := t.flow
	top := len(flow)
	for i := len(t.forks) - 1; i >= 0; i-- {
		f := &t.forks[i]
		if int(f.node) >= top {
			continue
		}
		t.drainRange(int(f.node)+1, top, through)
		top = int(f.node) + 1
		part := portion(flow[f.node], f.share)
		flow[f.node] -= part
		flow[f.other.parent] += part
		through[f.other.chain].add(part)
	}
	t.drainRange(rootCount, top, through)
}

func (t *tree) drainRange(from, to int, through []wide) {
	flow, nodes := t.flow, t.nodes
	for i := to - 1; i >= from; i-- {
		back, amount := nodes[i].link, flow[i]
		flow[back.parent] += amount
		through[back.chain].add(amount)
	}
}

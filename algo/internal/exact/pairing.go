package exact

// labelSummary is what pairing needs to know of a label. Slack is how far its bound is
// below the ceiling, and excess is the least that its subtree adds to the bound
// of any other label at its node. Both are in bound steps, rounded down.
type labelSummary struct {
	// sample is the first word of the subset.
	sample        uint64
	label         int32
	slack, excess uint16
}

// excessBuckets holds the summaries of one node, by the leading bits of their excess. Most
// labels have little slack and much excess, so few pairs need a look.
type excessBuckets [1 << excessBucketsBits][]labelSummary

const excessBucketsBits = 3

// pair makes a seed of a new label and each earlier one at its node that it can afford.
func (p *program) pair(s *subset, node int32, c labelSummary) {
	if p.summaries[node] == nil {
		p.summaries[node] = new(excessBuckets)
		p.memory -= 24 << excessBucketsBits
	}
	for _, labelSummarys := range p.summaries[node][:c.slack>>(16-excessBucketsBits)+1] {
		p.spend(len(labelSummarys) / 2)
		for _, other := range labelSummarys {
			if other.sample&c.sample != 0 || other.excess > c.slack || c.excess > other.slack {
				continue
			}
			t := p.done[p.labels[other.label].subset]
			if t.partner != s {
				t.partner, t.union = s, p.unite(s, t)
			}
			if p.spend(searchWork); t.union != nil {
				t.union.seeds = append(t.union.seeds, [2]int32{c.label, other.label})
				t.union.slack = max(t.union.slack, min(c.slack-other.excess, other.slack-c.excess))
				p.memory -= seedBytes
			}
		}
	}
	labelSummarys := &p.summaries[node][c.excess>>(16-excessBucketsBits)]
	*labelSummarys = append(*labelSummarys, c)
}

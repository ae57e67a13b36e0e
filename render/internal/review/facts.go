package review

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// Fact is a labelled statement, of one line or several.
type Fact struct {
	Label string
	Lines []string
}

type facts []Fact

func (f *facts) add(label string, lines ...string) {
	if len(lines) > 0 && lines[0] != "" {
		*f = append(*f, Fact{label, lines})
	}
}

// Figures says what the design of r holds and how good its wiring is.
func Figures(r *check.Report) []Fact {
	if r.Error != "" {
		return nil
	}
	var f facts
	f.add("holds", contents(r.Counts))
	f.add("special", counted([]nounCount{{r.Counts.SpecialNets, "net"}, {r.Counts.SpecialWires, "wire"}, {r.Counts.SpecialVias, "via"}}))
	if r.Changes == nil && (r.Length != 0 || r.Verdict != "") {
		f = append(f, wiringFacts(r)...)
	}
	f.add("routed by", method(r))
	f.add("best known", bestKnown(r))
	f.add("skeletons", skeletons(r)...)
	f.add("markers", markers(r)...)
	f = append(f, changeFacts(r)...)
	f.add(baselineCounts(r))
	return f
}

// Caveats lists what qualifies the result for r.
func Caveats(r *check.Report) []Fact {
	var f facts
	f.add("unroutable", Unroutable(r)...)
	f.add("missing", r.Missing...)
	if r.Format == "def" && slices.ContainsFunc(r.Missing, func(m string) bool { return strings.Contains(m, "is not defined") }) {
		f.add("to fix", "give the LEF files of this chip's technology and cells, each with --lef")
	}
	notes := slices.Concat(r.Notes, routeNotes(r), baselineNotes(r))
	f.add("note", slices.DeleteFunc(notes, func(note string) bool { return note == check.DeckNote })...)
	f.add("lost", r.Losses...)
	return f
}

// Provenance lists the inputs of r and the rules that it was and was not checked by.
func Provenance(r *check.Report) []Fact {
	var f facts
	for _, in := range r.Inputs {
		f.add("input", in.File, "SHA-256 "+in.SHA256)
	}
	if r.Changes != nil {
		for _, in := range r.Changes.Before.Inputs {
			if !slices.Contains(r.Inputs, in) {
				f.add("before", in.File, "SHA-256 "+in.SHA256)
			}
		}
	}
	f.add("command", commandLine(r.Command, r.Options))
	f.add("seams", r.Seams)
	f.add("metric", r.Metric)
	f.add("checked", strings.Join(r.Checked, ", "))
	var unchecked []string
	for _, rule := range UncheckedRules(r) {
		unchecked = append(unchecked, rule.String())
	}
	if unchecked == nil && r.Verdict != "" {
		unchecked = []string{nothingUnchecked}
	}
	if note := deckNote(r); note != "" {
		unchecked = append(unchecked, note)
	}
	f.add("not checked", unchecked...)
	f.add("input slips", r.Warnings...)
	return f
}

// Leftovers lists the waivers and files that a run had no use for.
func Leftovers(result *check.Result) []Fact {
	var stale, skipped []string
	for _, w := range result.StaleWaivers {
		stale = append(stale, Join(": ", w.Source, w.Match+" matches no violation")+parenthesis(w.Reason))
	}
	for _, s := range result.Skipped {
		skipped = append(skipped, Join(": ", s.File, s.Reason))
	}
	var f facts
	f.add("stale waiver", stale...)
	f.add("skipped", skipped...)
	return f
}

// RunFacts is [Leftovers], and which program and options made result.
func RunFacts(result *check.Result) []Fact {
	return append(Leftovers(result), Fact{"made by", []string{Join(" ", "keepout", result.Version, commandLine(result.Command, result.Options))}})
}

func commandLine(command string, options map[string][]string) string {
	words := []string{command}
	for _, name := range slices.Sorted(maps.Keys(options)) {
		for _, value := range options[name] {
			words = append(words, "--"+name+"="+value)
		}
	}
	return Join(" ", words...)
}

func parenthesis(s string) string {
	if s == "" {
		return ""
	}
	return " (" + s + ")"
}

type nounCount struct {
	n    int
	noun string
}

func counted(all []nounCount) string {
	var parts []string
	for _, t := range all {
		if t.n > 0 {
			parts = append(parts, Count(t.n, t.noun))
		}
	}
	return strings.Join(parts, ", ")
}

func contents(c check.Counts) string {
	all := []nounCount{{c.Nets, "net"}, {c.Pins, "pin"}, {c.Obstacles, "obstacle"}, {c.Instances, "cell"}, {c.Wires, "wire"}, {c.Vias, "via"}}
	if c.Nodes > 0 {
		all = []nounCount{{c.Nodes, "node"}, {c.Edges, "edge"}, {c.Pins, "terminal"}, {c.Obstacles, "obstacle"}}
	}
	if text := counted(all); text != "" {
		return text
	}
	return "no nets, pins or obstacles"
}

// SkeletonEdges returns the number of edges of r's obstacles and of their skeletons.
func SkeletonEdges(r *check.Report) (before, after int) {
	for _, o := range r.Obstacles {
		before, after = before+o.Vertices, after+len(o.Segments)
	}
	return before, after
}

func skeletons(r *check.Report) []string {
	if len(r.Obstacles) == 0 {
		return nil
	}
	classes, minimum := map[string]int{}, 0
	for _, o := range r.Obstacles {
		classes[o.Class]++
		if o.Minimum {
			minimum++
		}
	}
	var parts []string
	for _, class := range slices.Sorted(maps.Keys(classes)) {
		parts = append(parts, strconv.Itoa(classes[class])+" "+class)
	}
	before, after := SkeletonEdges(r)
	return []string{
		fmt.Sprintf("%s before, %d after; %d of %d proven minimum", Count(before, "edge"), after, minimum, len(r.Obstacles)),
		strings.Join(parts, ", "),
	}
}

func markers(r *check.Report) (lines []string) {
	all, matched := map[string]int{}, map[string]int{}
	for _, v := range r.Violations {
		if v.Origin != "" {
			all[v.Origin]++
			if v.Matches != "" {
				matched[v.Origin]++
			}
		}
	}
	for _, origin := range slices.Sorted(maps.Keys(all)) {
		lines = append(lines, fmt.Sprintf("%d from %s: keepout found %d of them too", all[origin], origin, matched[origin]))
	}
	return lines
}

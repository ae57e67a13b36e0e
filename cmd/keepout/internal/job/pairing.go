package job

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job/stem"
)

// Solver is a named folder of solutions.
type Solver struct{ Name, Folder string }

// solver is a Solver's files, each given to the instance that it is named after.
type solver struct {
	Solver
	files   []string
	matches map[instanceID][]match
	// own marks the inputs, by key, that are themselves in the folder.
	own map[string]bool
}

// instanceID is an input's key, and an item's number.
type instanceID struct {
	key    string
	number int
}

// match is a file that may be an instance's solution.
type match struct {
	file string
	// rank is lower for a closer name.
	rank int
	// rival is an instance in another folder that the name fits as well, or "".
	rival string
}

// sideExtensions mark files that lie beside instances and solutions, and are neither.
var sideExtensions = []string{".log", ".lef", ".json", ".pdf", ".png", ".svg", ".html", ".md", ".err", ".time"}

// treeExtensions mark files that can only be solutions.
var treeExtensions = []string{".ost", ".sol", ".st", ".edge", ".tree"}

// instanceIndex finds inputs by their names and stems in lower case, with any
// number of the folders above them.
type instanceIndex map[string][]input

func indexInstances(inputs []input) instanceIndex {
	index := instanceIndex{}
	for _, in := range inputs {
		if in.inFolder && (hasExtension(in.key, sideExtensions...) || hasExtension(in.key, treeExtensions...)) {
			continue
		}
		key := strings.ToLower(in.key)
		for _, name := range slices.Compact([]string{key, stem.Unzipped(key), stem.Of(key)}) {
			for _, tail := range tails(name) {
				index[tail] = append(index[tail], in)
			}
		}
	}
	return index
}

// tails returns "/a/b", "a/b" and "b" for "a/b".
func tails(name string) []string {
	all := []string{"/" + name}
	for more := true; more; _, name, more = strings.Cut(name, "/") {
		all = append(all, name)
	}
	return all
}

func (r *run) findSolutions() error {
	if r.Reading.Solvers == nil {
		return nil
	}
	index := indexInstances(r.inputs)
	for _, s := range r.Reading.Solvers {
		found, err := listSolutions(s, index)
		if err != nil {
			return fmt.Errorf("--solutions %s: %w", s.Name, err)
		}
		r.solvers = append(r.solvers, found)
	}
	return nil
}

// listSolutions pairs a solver's files with the instances.
func listSolutions(s Solver, index instanceIndex) (*solver, error) {
	found := &solver{Solver: s, matches: map[instanceID][]match{}, own: map[string]bool{}}
	err := walk(s.Folder, "", func(file, whyNot string) {
		if whyNot == "" {
			found.files = append(found.files, file)
		}
		if whyNot == "" && !hasExtension(file, sideExtensions...) && !hasExtension(file, escapeGraphExtension) {
			found.add(file, index)
		}
	})
	return found, err
}

// add gives a file to the instances that share most of its name, and then most
// of its folders. Its name counts up to any dot, so b01.run2.sol is for b01.
func (s *solver) add(file string, index instanceIndex) {
	name := stem.Of(strings.ToLower(relative(absolute(s.Folder), file)))
	folder, base := path.Split(name)
	// SALT puts the method first, as in FLUTE_toy1.tree.
	for more := true; more && !s.addNamed(file, folder+base, index) && hasExtension(file, ".tree"); {
		_, base, more = strings.Cut(base, "_")
	}
}

func (s *solver) addNamed(file, name string, index instanceIndex) bool {
	for cuts := 0; ; cuts++ {
		whole, number := splitNumber(name)
		if s.addAs(file, name, 0, cuts, index) || number > 0 && s.addAs(file, whole, number, cuts, index) {
			return true
		}
		if path.Ext(name) == "" {
			return false
		}
		name = strings.TrimSuffix(name, path.Ext(name))
	}
}

func (s *solver) addAs(file, name string, number, cuts int, index instanceIndex) bool {
	for dropped, tail := range tails(name) {
		owners := slices.DeleteFunc(slices.Clone(index[tail]), func(in input) bool {
			itself := sameFile(in.path, file)
			s.own[in.key] = s.own[in.key] || itself
			return itself
		})
		for _, in := range owners {
			m := match{file: file, rank: dropped<<16 + cuts}
			if !hasExtension(file, treeExtensions...) {
				m.rank += 1 << 8 // it may be a copy of the instance
			}
			if i := slices.IndexFunc(owners, func(o input) bool { return path.Dir(o.key) != path.Dir(in.key) }); i >= 0 {
				m.rival = owners[i].shown
			}
			id := instanceID{in.key, number}
			s.matches[id] = append(s.matches[id], m)
		}
		if len(index[tail]) > 0 {
			return len(owners) > 0
		}
	}
	return false
}

// splitNumber splits a name such as "estein-007". The number is 0 if there is none.
func splitNumber(name string) (whole string, number int) {
	at := strings.LastIndexByte(name, '-')
	if n, err := strconv.Atoi(name[at+1:]); at > 0 && err == nil {
		return name[:at], n
	}
	return name, 0
}

// find returns the solution for an item, or "" if there is none.
func (s *solver) find(it *item) (string, error) {
	matches := slices.Clone(s.matches[instanceID{it.input.key, it.number}])
	slices.SortStableFunc(matches, func(a, b match) int { return a.rank - b.rank })
	switch {
	case len(matches) == 0:
		return "", nil
	case matches[0].rival != "":
		return "", fmt.Errorf("%s could also be the solution of %s: give the solutions the folders of the suite", matches[0].file, matches[0].rival)
	case len(matches) > 1 && matches[0].rank == matches[1].rank:
		return "", fmt.Errorf("%s and %s could both be the solution", matches[0].file, matches[1].file)
	}
	return matches[0].file, nil
}

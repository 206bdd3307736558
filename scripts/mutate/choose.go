package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// choose returns the mutants that the options ask for.
func (o *options) choose(ctx context.Context, all []*mutant) ([]*mutant, error) {
	match, err := regexp.Compile(o.match)
	if err != nil {
		return nil, err
	}
	again, err := o.earlierSurvivors()
	if err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(slices.Clone(all), func(m *mutant) bool {
		return !o.covers(m.decl.file.path) || !match.MatchString(m.key()) || m.excused != o.excused || o.again != "" && !again[m.decl.pkg.dir+"\t"+m.key()]
	})
	if o.since == "" {
		return o.draw(all), nil
	}
	changed, err := changedLines(ctx, o.since)
	if err != nil {
		return nil, err
	}
	var touched, others []*mutant
	for _, m := range all {
		f := m.decl.file
		first, last := f.line(m.decl.node.Pos()), f.line(m.decl.node.End())
		if slices.ContainsFunc(changed[f.path], func(lines [2]int) bool { return lines[0] <= last && first <= lines[1] }) {
			touched = append(touched, m)
		} else {
			others = append(others, m)
		}
	}
	if o.sample == 0 {
		return touched, nil
	}
	return append(o.draw(touched), o.draw(others)...), nil
}

func (o *options) covers(file string) bool {
	return len(o.paths) == 0 || slices.ContainsFunc(o.paths, func(p string) bool {
		below, all := strings.CutSuffix(path.Clean(p), "/...")
		return below == file || below == path.Dir(file) || all && strings.HasPrefix(file, below+"/")
	})
}

// draw takes a sample by a hash of the names, so that an edit elsewhere hardly
// alters it. A mutant that needs its own binary takes the place of many.
func (o *options) draw(all []*mutant) []*mutant {
	const ownBinary = 20
	if o.sample == 0 {
		return all
	}
	rank := make(map[*mutant]string)
	for _, m := range all {
		rank[m] = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, o.seed, m.decl.pkg.dir, m.key())))
	}
	slices.SortFunc(all, func(a, b *mutant) int { return cmp.Compare(rank[a], rank[b]) })
	left := o.sample
	for i, m := range all {
		if left <= 0 {
			return all[:i]
		}
		if left--; !m.switchable() {
			left -= ownBinary
		}
	}
	return all
}

// earlierSurvivors reads a report, whose lines may have moved since.
func (o *options) earlierSurvivors() (map[string]bool, error) {
	if o.again == "" {
		return nil, nil
	}
	report, err := os.ReadFile(o.again)
	keys := make(map[string]bool)
	for line := range strings.Lines(string(report)) {
		place, key, _ := strings.Cut(strings.TrimSpace(line), "\t")
		keys[path.Dir(place)+"\t"+key] = true
	}
	return keys, err
}

var hunk = regexp.MustCompile(`^@@ \S+ \+(\d+)(?:,(\d+))? @@`)

// changedLines returns, for each file, the first and last line of each part that differs from a commit.
func changedLines(ctx context.Context, commit string) (map[string][][2]int, error) {
	diff, err := output(ctx, "git", "diff", "--no-color", "--no-ext-diff", "--no-prefix", "--unified=0", commit, "--", "*.go")
	changed, file := make(map[string][][2]int), ""
	for line := range strings.Lines(string(diff)) {
		if name, ok := strings.CutPrefix(line, "+++ "); ok {
			file = strings.TrimSpace(name)
		} else if numbers := hunk.FindStringSubmatch(line); numbers != nil {
			first, _ := strconv.Atoi(numbers[1])
			count, _ := strconv.Atoi(cmp.Or(numbers[2], "1"))
			changed[file] = append(changed[file], [2]int{first, first + max(count-1, 0)})
		}
	}
	return changed, err
}

package main

import (
	"cmp"
	"errors"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// The tables of a package.
const (
	byHand  = "testdata/mutants.txt"   // changes that no rule makes, each under the fault that it stands for
	reasons = "testdata/survivors.txt" // changes that pass the tests, each under the reason
)

// A mutant is one declaration with one change.
type mutant struct {
	change
	decl    *decl
	number  int
	written bool // by hand
	excused bool
}

// key names a mutant in its package, and in the tables.
func (m *mutant) key() string { return m.decl.name + "\t" + m.name }

func (m *mutant) String() string {
	return fmt.Sprintf("%s:%d\t%s", m.decl.file.path, m.decl.file.line(m.from), m.key())
}

// readTable returns the rows of a table: a declaration and a change. Each needs a comment above it.
func readTable(path string) (rows [][2]string, err error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	explained := false
	for line := range strings.Lines(string(text)) {
		name, change, ok := strings.Cut(strings.TrimSpace(line), "\t")
		switch {
		case name == "" || name[0] == '#':
			explained = len(name) > 1
		case ok && explained:
			rows = append(rows, [2]string{name, change})
		default:
			return nil, fmt.Errorf("%s: %q is not a function, a tab and a change, under a comment", path, line)
		}
	}
	return rows, err
}

// mutants lists every mutant. A row that has lost its code is a complaint.
func (p *program) mutants() (all []*mutant, complaints []error) {
	changes := analyse(p).boundChanges()
	for _, pkg := range p.packages {
		var own []*mutant
		for _, d := range pkg.decls {
			if pkg.dir == core {
				changes[d] = coreChanges(d)
			}
			own = append(own, d.mutants(changes[d])...)
		}
		written, lost := pkg.writtenMutants()
		own = append(own, written...)
		all, complaints = append(all, own...), slices.Concat(complaints, lost, pkg.excuse(own))
	}
	for i, m := range all {
		m.number = i + 1
	}
	return all, complaints
}

// mutants numbers the changes that would have one name.
func (d *decl) mutants(changes []change) (all []*mutant) {
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.from, b.from) })
	count, seen := make(map[string]int), make(map[change]bool)
	for _, c := range changes {
		if edit := (change{from: c.from, to: c.to, text: c.text}); !seen[edit] {
			seen[edit] = true
			if count[c.name]++; count[c.name] > 1 {
				c.name += fmt.Sprintf(" (%d)", count[c.name])
			}
			all = append(all, &mutant{change: c, decl: d})
		}
	}
	return all
}

func (p *pkg) writtenMutants() (all []*mutant, complaints []error) {
	path := p.dir + "/" + byHand
	rows, err := readTable(path)
	if err != nil {
		return nil, []error{err}
	}
	for _, row := range rows {
		old, text, ok := strings.Cut(row[1], "→")
		i := slices.IndexFunc(p.decls, func(d *decl) bool { return d.name == row[0] })
		if !ok || i < 0 {
			complaints = append(complaints, fmt.Errorf("%s: no function %s, or no arrow in %q", path, row[0], row[1]))
			continue
		}
		places := p.decls[i].find(old)
		if len(places) != 1 {
			complaints = append(complaints, fmt.Errorf("%s: %s has %q %d times", path, row[0], strings.TrimSpace(old), len(places)))
			continue
		}
		all = append(all, &mutant{change: change{places[0][0], places[0][1], text, row[1]}, decl: p.decls[i], written: true})
	}
	return all, complaints
}

// tokens splits source, and gives the offset of each token. Layout, comments and separators of lines do not count.
func tokens(source string) (words []string, offsets []int) {
	var s scanner.Scanner
	f := token.NewFileSet().AddFile("", -1, len(source))
	s.Init(f, []byte(source), nil, 0)
	for at, t, word := s.Scan(); t != token.EOF; at, t, word = s.Scan() {
		if word != "\n" {
			words, offsets = append(words, cmp.Or(word, t.String())), append(offsets, f.Offset(at))
		}
	}
	return words, offsets
}

// find returns where a declaration has these tokens.
func (d *decl) find(source string) (places [][2]token.Pos) {
	wanted, _ := tokens(source)
	words, offsets := tokens(d.file.source(d.node))
	for i, n := 0, len(wanted); n > 0 && i+n <= len(words); i++ {
		if slices.Equal(words[i:i+n], wanted) {
			places = append(places, [2]token.Pos{d.node.Pos() + token.Pos(offsets[i]), d.node.Pos() + token.Pos(offsets[i+n-1]+len(wanted[n-1]))})
		}
	}
	return places
}

// wholeFunction stands for every change by rule, in a function on which no claim rests.
const wholeFunction = "*"

func (p *pkg) excuse(own []*mutant) (complaints []error) {
	path := p.dir + "/" + reasons
	rows, err := readTable(path)
	if err != nil {
		return []error{err}
	}
	for _, row := range rows {
		used := false
		for _, m := range own {
			if m.decl.name == row[0] && !m.written && (m.name == row[1] || row[1] == wholeFunction) {
				m.excused, used = true, true
			}
		}
		if !used {
			complaints = append(complaints, fmt.Errorf("%s: no such mutant: %s\t%s", path, row[0], row[1]))
		}
	}
	return complaints
}

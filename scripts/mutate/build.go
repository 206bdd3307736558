package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// selector joins the package under test. MUTANT picks a mutant; −1 picks copies
// that note in the file REACHED which mutants a test would meet.
const selector = `package %s

import (
	"os"
	"strconv"
)

var (
	mutantNumber, _ = strconv.Atoi(os.Getenv("MUTANT"))
	mutantsMet      [%d]bool
)

func mutantMet(number int) {
	if !mutantsMet[number] {
		mutantsMet[number] = true
		mutantNote(number)
	}
}

func mutantNote(number int) {
	f, err := os.OpenFile(os.Getenv("REACHED"), os.O_APPEND|os.O_WRONLY, 0)
	if err != nil {
		panic(err)
	}
	f.WriteString(strconv.Itoa(number) + "\n")
	f.Close()
}
`

var runtimeImports = []string{"os", "strconv"}

const probe = -1

// switchable reports whether a mutant can share a binary with others. A constant or a signature needs its own.
func (m *mutant) switchable() bool {
	f, ok := m.decl.node.(*ast.FuncDecl)
	return ok && m.from > f.Body.Lbrace
}

// edited returns the source between two places, with changes. One inside another is lost.
func (f *file) edited(from, to token.Pos, changes []change) string {
	var b strings.Builder
	for _, c := range slices.SortedStableFunc(slices.Values(changes), func(a, b change) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
	}) {
		if c.from >= from {
			b.WriteString(f.text[f.offset(from):f.offset(c.from)] + c.text)
			from = c.to
		}
	}
	return b.String() + f.text[f.offset(from):f.offset(to)]
}

func insert(at token.Pos, text string) change { return change{from: at, to: at, text: text} }

// statements visits those that stand in a list, outer ones first.
func statements(root ast.Node, visit func(ast.Stmt)) {
	ast.PreorderStack(root, nil, func(node ast.Node, stack []ast.Node) bool {
		switch node := node.(type) {
		case *ast.CaseClause, *ast.CommClause:
		case ast.Stmt:
			switch parent := stack[len(stack)-1].(type) {
			case *ast.BlockStmt, *ast.CaseClause:
				visit(node)
			case *ast.CommClause:
				if parent.Comm != node {
					visit(node)
				}
			}
		}
		return true
	})
}

// uses keeps every local variable in use, whatever a change drops.
func (p *program) uses(root ast.Node) (changes []change) {
	use := func(at token.Pos, declarations ...ast.Node) {
		for _, declaration := range declarations {
			if declaration == nil {
				continue
			}
			ast.Inspect(declaration, func(node ast.Node) bool {
				if name, ok := node.(*ast.Ident); ok && name.Name != "_" {
					if v, ok := p.info.Defs[name].(*types.Var); ok && v.Kind() == types.LocalVar {
						changes = append(changes, insert(at, "; _ = "+name.Name+";"))
					}
				}
				_, isFunction := node.(*ast.FuncLit)
				return !isFunction
			})
		}
	}
	statements(root, func(s ast.Stmt) {
		switch s := s.(type) {
		case *ast.AssignStmt, *ast.DeclStmt:
			use(s.End(), s)
		case *ast.RangeStmt:
			use(s.Body.Lbrace+1, s.Key, s.Value)
		case *ast.ForStmt:
			use(s.Body.Lbrace+1, s.Init)
		case *ast.IfStmt:
			use(s.Body.Lbrace+1, s.Init)
		}
	})
	return changes
}

// notes makes a function report each mutant on reaching the statement that has it.
func notes(f *ast.FuncDecl, mutants []*mutant) (changes []change) {
	for _, m := range mutants {
		at := f.Body.Lbrace + 1
		statements(f, func(s ast.Stmt) {
			if s.Pos() <= m.from && m.to <= s.End() {
				at = s.Pos()
			}
		})
		changes = append(changes, insert(at, fmt.Sprintf("mutantMet(%d);", m.number)))
	}
	return changes
}

func copyName(f *ast.FuncDecl, number int) string {
	return fmt.Sprintf("%s_mutant%d", f.Name.Name, number-probe)
}

func (d *decl) copy(number int, changes []change) string {
	f := d.node.(*ast.FuncDecl)
	return "\n//go:noinline\n" + d.file.edited(f.Pos(), f.End(), append(slices.Clone(changes), change{from: f.Name.Pos(), to: f.Name.End(), text: copyName(f, number)})) + "\n"
}

// dispatch makes a function hand over to the copy that is picked.
func dispatch(f *ast.FuncDecl, mutants []*mutant) (changes []change) {
	names := func(fields *ast.FieldList) (all []string) {
		for _, field := range fields.List {
			blank := fmt.Sprint("blank", field.Pos())
			if field.Names == nil {
				all, changes = append(all, blank), append(changes, insert(field.Pos(), blank+" "))
			}
			for _, name := range field.Names {
				if all = append(all, name.Name); name.Name == "_" {
					all[len(all)-1] = fmt.Sprint("blank", name.Pos())
					changes = append(changes, change{from: name.Pos(), to: name.End(), text: all[len(all)-1]})
				}
			}
			if _, variadic := field.Type.(*ast.Ellipsis); variadic {
				all[len(all)-1] += "..."
			}
		}
		return all
	}
	before, after := "", "("+strings.Join(names(f.Type.Params), ", ")+")"
	if f.Recv != nil {
		before = names(f.Recv)[0] + "."
	}
	if f.Type.TypeParams != nil {
		after = "[" + strings.Join(names(f.Type.TypeParams), ", ") + "]" + after
	}
	if f.Type.Results != nil {
		before = "return " + before
	} else {
		after += "; return"
	}
	cases := fmt.Sprintf("case %d: %s;", probe, before+copyName(f, probe)+after)
	for _, m := range mutants {
		cases += fmt.Sprintf("case %d: %s;", m.number, before+copyName(f, m.number)+after)
	}
	return append(changes, insert(f.Body.Lbrace+1, "switch mutantNumber {"+cases+"};"))
}

// An overlay is the text that stands in for some files.
type overlay map[string]string

// together returns a package with all these mutants in it, and where the copy for each lies in its file.
func (p *program) together(pkg *pkg, mutants []*mutant) (overlay, map[*mutant][2]int) {
	texts, places, last := make(overlay), make(map[*mutant][2]int), 0
	byDecl := make(map[*decl][]*mutant)
	for _, m := range mutants {
		byDecl[m.decl], last = append(byDecl[m.decl], m), max(last, m.number)
	}
	for _, f := range pkg.files {
		decls := slices.DeleteFunc(slices.Clone(pkg.decls), func(d *decl) bool { return d.file != f || byDecl[d] == nil })
		var changes []change
		for _, d := range decls {
			changes = append(changes, dispatch(d.node.(*ast.FuncDecl), byDecl[d])...)
		}
		var b strings.Builder
		b.WriteString(f.edited(f.tree.FileStart, f.tree.FileEnd, changes))
		for _, d := range decls {
			b.WriteString(d.copy(probe, notes(d.node.(*ast.FuncDecl), byDecl[d])))
			for _, m := range byDecl[d] {
				from := b.Len()
				b.WriteString(p.mutated(m))
				places[m] = [2]int{from, b.Len()}
			}
		}
		texts[f.path] = b.String()
	}
	texts[pkg.dir+"/mutant_selector.go"] = fmt.Sprintf(selector, pkg.types.Name(), last+1)
	return texts, places
}

func (p *program) mutated(m *mutant) string {
	return m.decl.copy(m.number, append(p.uses(m.decl.node), m.change))
}

// alone returns a package with one mutant in place of the original.
func (p *program) alone(m *mutant) overlay {
	texts := make(overlay)
	for _, f := range m.decl.pkg.files {
		if texts[f.path] = f.text; f == m.decl.file {
			texts[f.path] = f.edited(f.tree.FileStart, f.tree.FileEnd, append(p.uses(m.decl.node), m.change))
		}
	}
	return texts
}

// faults returns where an overlay of a whole package is not Go.
func (p *program) faults(pkg *pkg, texts overlay) (all []token.Position) {
	set := token.NewFileSet()
	var trees []*ast.File
	for _, path := range slices.Sorted(maps.Keys(texts)) {
		tree, err := parser.ParseFile(set, path, texts[path], parser.SkipObjectResolution)
		if err != nil {
			return []token.Position{{Filename: path}}
		}
		trees = append(trees, tree)
	}
	config := types.Config{Importer: p, Error: func(err error) { all = append(all, set.Position(err.(types.Error).Pos)) }} //nolint:errorlint // as documented
	_, _ = config.Check(pkg.types.Path(), set, trees, nil)
	return all
}

// valid returns the mutants that are Go. One by hand must be.
func (p *program) valid(pkg *pkg, mutants []*mutant) ([]*mutant, error) {
	invalid := make(map[*mutant]bool)
	var switchable []*mutant
	for _, m := range mutants {
		if !m.switchable() {
			invalid[m] = p.faults(pkg, p.alone(m)) != nil
		} else if _, err := parser.ParseFile(token.NewFileSet(), "", "package p"+p.mutated(m), parser.SkipObjectResolution); err != nil {
			invalid[m] = true
		} else {
			switchable = append(switchable, m)
		}
	}
	texts, places := p.together(pkg, switchable)
	for _, fault := range p.faults(pkg, texts) {
		for m, place := range places {
			invalid[m] = invalid[m] || m.decl.file.path == fault.Filename && place[0] <= fault.Offset && fault.Offset < place[1]
		}
	}
	for _, m := range mutants {
		if m.written && invalid[m] {
			return nil, fmt.Errorf("this row of %s does not compile: %v", byHand, m)
		}
	}
	return slices.DeleteFunc(slices.Clone(mutants), func(m *mutant) bool { return invalid[m] }), nil
}

// compile builds the tests of a package into a folder, and leaves the tree alone.
func compile(ctx context.Context, tested string, texts overlay, dir string) (binary string, err error) {
	replace := make(map[string]string)
	for path, text := range texts {
		replace[path] = filepath.Join(dir, filepath.Base(path))
		if err := os.WriteFile(replace[path], []byte(text), 0o600); err != nil {
			return "", err
		}
	}
	mapping, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	index, binary := filepath.Join(dir, "overlay.json"), filepath.Join(dir, "test")
	if err := os.WriteFile(index, mapping, 0o600); err != nil {
		return "", err
	}
	_, err = output(ctx, "go", "test", "-c", "-vet=off", "-gcflags=-dwarf=false", "-ldflags=-s -w", "-overlay", index, "-o", binary, "./"+tested)
	return binary, err
}

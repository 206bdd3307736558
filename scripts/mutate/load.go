package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A program is the packages of the module, with their types.
type program struct {
	set      *token.FileSet
	info     *types.Info
	packages []*pkg // each after those that it imports
	byPath   map[string]*types.Package
	foreign  types.Importer
}

type pkg struct {
	dir   string // from the root of the module
	types *types.Package
	files []*file
	decls []*decl
}

type file struct {
	path, text string
	tree       *ast.File
}

// A decl is a function, or a constant or variable of a package.
type decl struct {
	name string // a method's is Type.Method
	node ast.Node
	file *file
	pkg  *pkg
}

func (f *file) offset(p token.Pos) int { return int(p - f.tree.FileStart) }

func (f *file) source(n ast.Node) string { return f.text[f.offset(n.Pos()):f.offset(n.End())] }

func (f *file) line(p token.Pos) int { return 1 + strings.Count(f.text[:f.offset(p)], "\n") }

// Import implements [types.Importer].
func (p *program) Import(path string) (*types.Package, error) {
	if own := p.byPath[path]; own != nil {
		return own, nil
	}
	return p.foreign.Import(path)
}

func output(ctx context.Context, name string, args ...string) ([]byte, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stderr = &complaint
	text, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w\n%s", name, args[0], err, &complaint)
	}
	return text, nil
}

type listing struct {
	ImportPath, Dir, Export string
	GoFiles                 []string
	Module                  struct {
		Main bool
		Dir  string
	}
}

// load reads the packages that match the patterns, and those of the module that they import.
func load(ctx context.Context, patterns []string) (*program, error) {
	text, err := output(ctx, "go", append([]string{"list", "-deps", "-export", "-json=ImportPath,Dir,Export,GoFiles,Module"}, append(patterns, runtimeImports...)...)...)
	if err != nil {
		return nil, err
	}
	p := &program{set: token.NewFileSet(), byPath: make(map[string]*types.Package), info: &types.Info{
		Types: make(map[ast.Expr]types.TypeAndValue), Defs: make(map[*ast.Ident]types.Object), Uses: make(map[*ast.Ident]types.Object),
	}}
	exports := make(map[string]string)
	p.foreign = importer.ForCompiler(p.set, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for decoder := json.NewDecoder(bytes.NewReader(text)); decoder.More(); {
		var l listing
		if err := decoder.Decode(&l); err != nil {
			return nil, err
		}
		if exports[l.ImportPath] = l.Export; l.Module.Main {
			if err := p.add(l); err != nil {
				return nil, err
			}
		}
	}
	return p, nil
}

func (p *program) add(l listing) error {
	dir, err := filepath.Rel(l.Module.Dir, l.Dir)
	if err != nil {
		return err
	}
	added := &pkg{dir: filepath.ToSlash(dir)}
	var trees []*ast.File
	for _, name := range l.GoFiles {
		f := &file{path: added.dir + "/" + name}
		text, err := os.ReadFile(f.path)
		if err != nil {
			return err
		}
		if f.tree, err = parser.ParseFile(p.set, f.path, text, parser.ParseComments|parser.SkipObjectResolution); err != nil {
			return err
		}
		f.text, trees, added.files = string(text), append(trees, f.tree), append(added.files, f)
		added.declare(f)
	}
	added.types, err = (&types.Config{Importer: p}).Check(l.ImportPath, p.set, trees, p.info)
	p.packages, p.byPath[l.ImportPath] = append(p.packages, added), added.types
	return err
}

func (p *pkg) declare(f *file) {
	for _, d := range f.tree.Decls {
		switch d := d.(type) {
		case *ast.FuncDecl:
			name := d.Name.Name
			if d.Recv != nil {
				receiver, _, _ := strings.Cut(strings.TrimPrefix(f.source(d.Recv.List[0].Type), "*"), "[")
				name = receiver + "." + name
			}
			if d.Body != nil {
				p.decls = append(p.decls, &decl{name, d, f, p})
			}
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				if v, ok := spec.(*ast.ValueSpec); ok {
					p.decls = append(p.decls, &decl{v.Names[0].Name, v, f, p})
				}
			}
		}
	}
}

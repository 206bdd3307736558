package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"
)

// A flow is one place where a value is assigned, passed, stored in a field or returned.
type flow struct {
	value ast.Expr
	part  int // of a call that gives several values
	into  types.Object
	decl  *decl
}

// A branch is a condition, with the statements that it leads to.
type branch struct {
	condition ast.Expr
	body      []ast.Stmt
	decl      *decl
	results   *types.Tuple // of the function around it
}

// An analysis finds the bounds and the guards, by where values go and not by what they are called.
type analysis struct {
	*program
	flows    []flow
	branches []branch

	// radii are the numbers that are made from a radius. bounds are those, and
	// every number or ball that reaches one of them, or a guard.
	radii, bounds map[types.Object]bool

	guards   map[ast.Expr]bool // each clause, with the value at which it refuses nothing
	followed map[types.Object]bool

	refusals   map[types.Object]bool // functions that do nothing but make an error
	allowances map[types.Object]bool // parameters that it is the same to zero as to leave off the call
	picks      map[*decl]bool        // only parameters
}

// The names in the packages of balls that take or give a radius.
var (
	takeRadius = []string{"Widen", "WidenBy", "AddUp", "MulUp", "Compound", "RoundingError"}
	giveRadius = []string{"Rad", "Radius", "Upper", "Mag", "AddUp", "MulUp", "Compound", "RoundingError"}
)

func ofBalls(p *types.Package) bool { return p != nil && strings.HasSuffix(p.Name(), "ball") }

func hasKind(t types.Type, kind types.BasicInfo) bool {
	if t == nil {
		return false
	}
	if _, generic := t.(*types.TypeParam); generic {
		return kind == types.IsFloat && types.AssignableTo(types.Typ[types.UntypedFloat], t) && strings.Contains(t.Underlying().String(), "float")
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}

func isFloat(t types.Type) bool { return hasKind(t, types.IsFloat) }

// isBall is true of real balls, and of the sizes that are their radii.
func isBall(t types.Type) bool {
	named, ok := t.(*types.Named)
	return ok && ofBalls(named.Obj().Pkg()) && named.Obj().Name() != "Complex"
}

func isReal(t types.Type) bool { return isFloat(t) || isBall(t) }

// isSample is true of the lanes of a vector, which hold values and never a radius.
func isSample(o types.Object) bool {
	_, isArray := o.Type().(*types.Array)
	return isArray && (o.Name() == "Re" || o.Name() == "Im")
}

// element looks through arrays, slices and pointers.
func element(t types.Type) types.Type {
	for {
		container, ok := t.Underlying().(interface{ Elem() types.Type })
		if !ok {
			return t
		}
		t = container.Elem()
	}
}

// steers reports whether a declaration is where only parameters are picked, by the manual or by its note to the linter.
func (d *decl) steers() bool {
	if f, ok := d.node.(*ast.FuncDecl); ok && f.Doc != nil && strings.HasSuffix(d.file.source(f.Doc), "picks parameters only") {
		return true
	}
	name := path.Base(d.file.path)
	return path.Base(d.pkg.dir) == "heuristic" || name == "cost.go" || strings.Contains(name, "design")
}

// ruled reports whether the rules look at a declaration. Generated code has its own check.
func (d *decl) ruled() bool {
	return strings.HasPrefix(d.pkg.dir+"/", engine+"/") && !strings.HasSuffix(d.pkg.dir, "test") && !ast.IsGenerated(d.file.tree)
}

func analyse(p *program) *analysis {
	type set = map[types.Object]bool
	a := &analysis{program: p, radii: set{}, bounds: set{}, followed: set{}, refusals: set{}, allowances: set{}, guards: map[ast.Expr]bool{}, picks: map[*decl]bool{}}
	for _, pkg := range p.packages {
		for _, d := range pkg.decls {
			if d.ruled() {
				a.collect(d, d.node, nil)
				a.picks[d] = d.steers() && !a.makesRadius(d)
				if f, ok := d.node.(*ast.FuncDecl); ok && len(f.Body.List) == 1 && f.Type.Results.NumFields() == 1 && d.file.source(f.Type.Results) == "error" {
					a.refusals[a.object(f.Name)] = a.refuses(f.Body.List)
				}
			}
		}
	}
	for name, object := range p.info.Defs {
		if f, ok := object.(*types.Func); ok && f.Name() == "Inflate" {
			a.allowances[f.Signature().Params().At(1)] = true
		}
		if object != nil && ofBalls(object.Pkg()) {
			a.seed(name.Name, object)
		}
	}
	for _, b := range a.branches {
		if !a.picks[b.decl] && a.refuses(b.body) {
			a.guard(b.condition, true)
		}
	}
	for clause := range a.guards {
		a.reach(clause, false)
	}
	for _, f := range a.flows {
		if call, ok := f.value.(*ast.CallExpr); f.decl.pkg.dir == core || ok && slices.Contains([]string{"Lower", "Mig"}, a.callee(call)) {
			a.bounds[f.into] = true
		}
	}
	for known := -1; known < len(a.radii)+len(a.bounds); {
		known = len(a.radii) + len(a.bounds)
		for _, f := range a.flows {
			a.spread(f)
		}
	}
	return a
}

// makesRadius reports whether a declaration widens a ball or rounds a sum or product up.
func (a *analysis) makesRadius(d *decl) (found bool) {
	ast.Inspect(d.node, func(node ast.Node) bool {
		if call, ok := node.(*ast.CallExpr); ok && slices.Contains(takeRadius, a.callee(call)) && ofBalls(a.object(call.Fun).Pkg()) {
			found = true
		}
		return !found
	})
	return found
}

func (a *analysis) seed(name string, object types.Object) {
	signature, isFunction := object.Type().(*types.Signature)
	if !isFunction {
		if v, ok := object.(*types.Var); ok && v.IsField() && strings.EqualFold(name, "rad") {
			a.radii[v], a.bounds[v] = true, true
		}
		return
	}
	for v := range signature.Params().Variables() {
		if slices.Contains(takeRadius, name) {
			a.bounds[v] = true
		}
	}
	for v := range signature.Results().Variables() {
		if slices.Contains(giveRadius, name) {
			a.radii[v], a.bounds[v] = true, true
		}
	}
}

func (a *analysis) spread(f flow) {
	if a.picks[f.decl] {
		return
	}
	if isFloat(element(f.into.Type())) && !ofBalls(f.into.Pkg()) && a.isRadius(f.value, f.part) {
		a.radii[f.into], a.bounds[f.into] = true, true
	}
	if a.bounds[f.into] {
		a.reach(f.value, hasKind(f.into.Type(), types.IsInteger))
	}
}

// isRadius reports whether a value is a radius, or a sum, product or maximum with one.
func (a *analysis) isRadius(e ast.Expr, part int) bool {
	switch n := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return a.isRadius(n.X, 0)
	case *ast.BinaryExpr:
		return a.isRadius(n.X, 0) || n.Op != token.QUO && a.isRadius(n.Y, 0)
	case *ast.SliceExpr:
		return a.isRadius(n.X, 0)
	case *ast.CallExpr:
		if s := a.signature(n); s != nil && a.isOwn(s.Results().At(part)) {
			return a.radii[s.Results().At(part)]
		}
		return !a.isBuiltin(n, "len", "cap", "make") && slices.ContainsFunc(n.Args, func(e ast.Expr) bool { return a.isRadius(e, 0) })
	}
	return a.radii[a.object(e)]
}

func (a *analysis) isOwn(o types.Object) bool {
	return o.Pkg() != nil && a.byPath[o.Pkg().Path()] != nil
}

// reach makes bounds of what an expression reads. In a count of roundings, that includes the local integers.
func (a *analysis) reach(e ast.Expr, count bool) {
	for _, o := range a.reads(e) {
		v, _ := o.(*types.Var)
		_, isSlice := o.Type().Underlying().(*types.Slice)
		switch t := element(o.Type()); {
		case isSample(o), isSlice && isFloat(t): // values, of which only the size counts
		case isReal(t), count && v != nil && v.Kind() == types.LocalVar && hasKind(t, types.IsInteger):
			a.bounds[o] = true
		}
	}
}

func (a *analysis) hasRadius(e ast.Expr) bool {
	return slices.ContainsFunc(a.reads(e), func(o types.Object) bool { return a.radii[o] })
}

// reads lists the variables, fields, constants and results that give an expression its value.
func (a *analysis) reads(e ast.Expr) (objects []types.Object) {
	ast.Inspect(e, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.CompositeLit:
			_, isStruct := a.info.TypeOf(n).Underlying().(*types.Struct)
			return !isStruct
		case *ast.IndexExpr:
			objects = append(objects, a.reads(n.X)...)
			return false
		case *ast.SliceExpr:
			objects = append(objects, a.reads(n.X)...)
			return false
		case *ast.CallExpr:
			if s := a.signature(n); s != nil {
				for v := range s.Results().Variables() {
					objects = append(objects, v)
				}
			}
			return !a.isBuiltin(n, "len", "cap", "make")
		case *ast.Ident:
			switch o := a.object(n); o.(type) {
			case *types.Var, *types.Const:
				objects = append(objects, o)
			}
		}
		return true
	})
	return objects
}

// object returns what a name stands for, or the variable or field that holds an element.
func (a *analysis) object(e ast.Expr) types.Object {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		switch o := a.info.ObjectOf(e).(type) {
		case *types.Var:
			return o.Origin()
		case *types.Func:
			return o.Origin()
		default:
			return o
		}
	case *ast.SelectorExpr:
		return a.object(e.Sel)
	case *ast.IndexExpr:
		return a.object(e.X)
	case *ast.StarExpr:
		return a.object(e.X)
	}
	return nil
}

// signature is nil for conversions and built-in functions.
func (a *analysis) signature(call *ast.CallExpr) *types.Signature {
	if tv := a.info.Types[call.Fun]; tv.IsType() || tv.IsBuiltin() {
		return nil
	}
	t := a.info.TypeOf(call.Fun)
	if f, ok := a.object(call.Fun).(*types.Func); ok {
		t = f.Type()
	}
	s, _ := t.Underlying().(*types.Signature)
	return s
}

func (a *analysis) isBuiltin(call *ast.CallExpr, names ...string) bool {
	return a.info.Types[call.Fun].IsBuiltin() && slices.Contains(names, a.callee(call))
}

func (a *analysis) callee(call *ast.CallExpr) string {
	if o := a.object(call.Fun); o != nil {
		return o.Name()
	}
	return ""
}

// collect notes the flows and the branches below a node.
func (a *analysis) collect(d *decl, root ast.Node, results *types.Tuple) {
	addPart := func(values []ast.Expr, i int, into types.Object) {
		if last := len(values) - 1; into != nil && into.Name() != "_" && !isSample(into) && last >= 0 {
			a.flows = append(a.flows, flow{values[min(i, last)], max(i-last, 0), into, d})
		}
	}
	add := func(value ast.Expr, into types.Object) { addPart([]ast.Expr{value}, 0, into) }
	ast.Inspect(root, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncDecl:
			a.collect(d, n.Body, a.info.TypeOf(n.Name).(*types.Signature).Results())
			return false
		case *ast.FuncLit:
			a.collect(d, n.Body, a.info.TypeOf(n).(*types.Signature).Results())
			return false
		case *ast.AssignStmt:
			for i, left := range n.Lhs {
				addPart(n.Rhs, i, a.object(left))
			}
		case *ast.ValueSpec:
			for i, name := range n.Names {
				addPart(n.Values, i, a.object(name))
			}
		case *ast.RangeStmt:
			add(n.X, a.object(n.Value))
		case *ast.ReturnStmt:
			for i := range results.Len() {
				addPart(n.Results, i, results.At(i))
			}
		case *ast.CompositeLit:
			if fields, ok := a.info.TypeOf(n).Underlying().(*types.Struct); ok {
				for i, e := range n.Elts {
					if pair, keyed := e.(*ast.KeyValueExpr); keyed {
						add(pair.Value, a.object(pair.Key))
					} else {
						add(e, fields.Field(i).Origin())
					}
				}
			}
		case *ast.CallExpr:
			for i, argument := range n.Args {
				add(argument, a.parameter(d, n, i))
			}
		case *ast.IfStmt:
			a.branches = append(a.branches, branch{n.Cond, n.Body.List, d, results})
		case *ast.CaseClause:
			for _, condition := range n.List {
				if hasKind(a.info.TypeOf(condition), types.IsBoolean) {
					a.branches = append(a.branches, branch{condition, n.Body, d, results})
				}
			}
		}
		return true
	})
}

// parameter returns where an argument goes. It leaves out the plain arithmetic
// of balls and of the library, through which everything would reach everything.
func (a *analysis) parameter(d *decl, call *ast.CallExpr, i int) types.Object {
	s := a.signature(call)
	if s == nil {
		return nil
	}
	v := s.Params().At(min(i, s.Params().Len()-1))
	if !a.isOwn(v) || ofBalls(v.Pkg()) && v.Pkg() != d.pkg.types && !slices.Contains(takeRadius, a.callee(call)) {
		return nil
	}
	return v
}

// refuses reports whether statements end in a panic, or give an error, infinity, NaN or an unknown ball.
func (a *analysis) refuses(body []ast.Stmt) bool {
	if len(body) == 0 {
		return false
	}
	var values []ast.Expr
	switch last := body[len(body)-1].(type) {
	case *ast.ExprStmt:
		values = []ast.Expr{last.X}
	case *ast.ReturnStmt:
		values = last.Results
	case *ast.AssignStmt:
		values = last.Rhs
	}
	refusal := false
	for _, value := range values {
		ast.Inspect(value, func(node ast.Node) bool {
			e, ok := node.(ast.Expr)
			if !ok || a.object(e) == nil {
				return true
			}
			o := a.object(e)
			v, _ := o.(*types.Var)
			refusal = refusal || slices.Contains([]string{"panic", "Errorf", "Inf", "NaN", "Unknown", "unknown"}, o.Name()) ||
				o.Pkg() != nil && o.Pkg().Path() == "errors" && o.Name() == "New" ||
				v != nil && v.Kind() == types.PackageVar && v.Type().String() == "error" || a.refusals[o]
			return true
		})
		if t := a.info.TypeOf(value); t != nil && strings.HasSuffix(t.String(), "Error") {
			refusal = true
		}
	}
	return refusal
}

// guard notes the clauses of a condition that refuses when it has a value, and
// those of the functions and variables that it asks.
func (a *analysis) guard(e ast.Expr, refusing bool) {
	e = ast.Unparen(e)
	switch n := e.(type) {
	case *ast.UnaryExpr:
		if n.Op == token.NOT {
			a.guard(n.X, !refusing)
			return
		}
	case *ast.BinaryExpr:
		if n.Op == token.LOR && refusing || n.Op == token.LAND && !refusing {
			a.guard(n.X, refusing)
			a.guard(n.Y, refusing)
			return
		}
		if a.info.TypeOf(n.X).String() == "error" { // it only hands on a refusal
			return
		}
	}
	if a.info.Types[e].Value != nil {
		return
	}
	if _, several := a.info.TypeOf(e).(*types.Tuple); !several {
		a.guards[e] = !refusing
	}
	asked := a.object(e)
	if call, ok := e.(*ast.CallExpr); ok && a.signature(call) != nil {
		results := a.signature(call).Results()
		asked = results.At(results.Len() - 1)
	}
	if asked != nil && !a.followed[asked] && hasKind(asked.Type(), types.IsBoolean) {
		a.followed[asked] = true
		a.follow(asked, refusing)
	}
}

func (a *analysis) follow(asked types.Object, refusing bool) {
	for _, f := range a.flows {
		if f.into == asked && !a.picks[f.decl] {
			a.guard(f.value, refusing)
		}
	}
	for _, b := range a.branches {
		if a.picks[b.decl] || len(b.body) == 0 || b.results.Len() == 0 || b.results.At(b.results.Len()-1) != asked {
			continue
		}
		if last, ok := b.body[len(b.body)-1].(*ast.ReturnStmt); ok && last.Results != nil {
			if value := a.info.Types[last.Results[len(last.Results)-1]].Value; value != nil && (value.String() == "true") == refusing {
				a.guard(b.condition, true)
			}
		}
	}
}

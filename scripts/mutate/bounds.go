package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A change replaces the source from one place to another.
type change struct {
	from, to token.Pos
	text     string
	name     string
}

// A changer lists the changes to the bounds and guards of one declaration.
type changer struct {
	*analysis
	*file
	changes []change
	seen    map[ast.Node]bool
}

// boundChanges applies the rules to every declaration.
func (a *analysis) boundChanges() map[*decl][]change {
	roots := make(map[*decl][]flow)
	for _, f := range a.flows {
		if a.bounds[f.into] && !a.picks[f.decl] {
			roots[f.decl] = append(roots[f.decl], f)
		}
	}
	all := make(map[*decl][]change)
	for _, p := range a.packages {
		for _, d := range p.decls {
			if !d.ruled() {
				continue
			}
			c := &changer{analysis: a, file: d.file, seen: make(map[ast.Node]bool)}
			for _, f := range roots[d] {
				c.root(f)
			}
			c.statements(d)
			c.loops(d)
			all[d] = c.changes
		}
	}
	return all
}

// short is source on one line, without the middle if it is long.
func short(source string) string {
	const most = 56
	r := []rune(strings.Join(strings.Fields(source), " "))
	if len(r) > most {
		r = slices.Concat(r[:most/2], []rune("…"), r[len(r)-most/2:])
	}
	return string(r)
}

func (c *changer) replace(n ast.Node, text, name string) {
	c.changes = append(c.changes, change{n.Pos(), n.End(), text, name})
}

// keep replaces an expression by a part of it, of the same type.
func (c *changer) keep(whole, part ast.Expr, name string) {
	c.replace(whole, c.typed(whole, c.source(part)), name)
}

func (c *changer) typed(like ast.Expr, text string) string {
	if basic, ok := c.info.TypeOf(like).(*types.Basic); ok && basic.Info()&types.IsUntyped == 0 {
		return basic.Name() + "(" + text + ")"
	}
	return "(" + text + ")"
}

func (c *changer) isConstant(e ast.Expr) bool { return c.info.Types[e].Value != nil }

// root changes a value that flows into a bound.
func (c *changer) root(f flow) {
	v, _ := f.into.(*types.Var)
	handedOn := v != nil && (v.IsField() || v.Kind() == types.ParamVar) && !ofBalls(v.Pkg())
	if call, isCall := f.value.(*ast.CallExpr); handedOn && (!isCall || !c.isList(call)) && !c.allowances[v] {
		c.zero(f.value)
	}
	c.expression(f.value)
}

// zero loses a radius that is read whole.
func (c *changer) zero(e ast.Expr) {
	if isFloat(c.info.TypeOf(e)) && c.isRadius(e, 0) {
		c.replace(e, c.typed(e, "0"), short(c.source(e))+" → 0")
	}
}

// statements changes guards, running sums, corrections under a condition, comparisons with a radius, calls that take a bound, and the choice of a radius from a table.
func (c *changer) statements(d *decl) {
	ast.Inspect(d.node, func(node ast.Node) bool {
		e, _ := node.(ast.Expr)
		if lenient, ok := c.guards[e]; ok {
			c.replace(e, strconv.FormatBool(lenient), short(c.source(e))+" → "+strconv.FormatBool(lenient))
			if c.hasRadius(e) {
				c.expression(e)
			}
		}
		if c.picks[d] {
			return true
		}
		switch n := node.(type) {
		case *ast.AssignStmt:
			if into := c.object(n.Lhs[0]); c.bounds[into] && n.Tok != token.ASSIGN && n.Tok != token.DEFINE {
				c.replace(n, "_ = "+c.source(n.Rhs[0]), "without "+short(c.source(n)))
				c.replace(n, c.source(n.Lhs[0])+" = "+c.source(n.Rhs[0]), "only the last of "+short(c.source(n)))
			}
		case *ast.IfStmt:
			if first, ok := c.onlyAssignment(n.Body); ok && c.bounds[c.object(first.Lhs[0])] && !c.hasGuard(n.Cond) {
				c.replace(first, "{}", "never "+short(c.source(first)))
			}
		case *ast.BinaryExpr:
			if _, isGuard := c.guards[n]; !isGuard && slices.Contains([]token.Token{token.LSS, token.LEQ, token.GTR, token.GEQ}, n.Op) && c.hasRadius(n) {
				for _, pair := range [][2]ast.Expr{{n.X, n.Y}, {n.Y, n.X}} {
					if !c.isConstant(pair[1]) {
						c.zero(pair[0])
					}
				}
				c.expression(n)
			}
		case *ast.CallExpr:
			if strings.HasPrefix(c.callee(n), "Widen") || c.takesBound(d, n) {
				c.expression(n)
			}
			if _, isGuard := c.guards[n]; !isGuard && c.takesBound(d, n) && hasKind(c.info.TypeOf(n), types.IsBoolean) {
				c.replace(n, "true", short(c.source(n))+" → true")
				c.replace(n, "false", short(c.source(n))+" → false")
			}
		case *ast.ExprStmt:
			if call, ok := n.X.(*ast.CallExpr); ok && c.takesBound(d, call) {
				c.replace(n, "{}", "without "+short(c.source(n)))
			}
		case *ast.IndexExpr:
			if tv := c.info.Types[n]; tv.IsValue() && !c.isConstant(n.Index) && (c.radii[c.object(n)] || c.holdsRadius(tv.Type, 2)) {
				c.replace(n.Index, "0", short(c.source(n))+" → [0]")
			}
		}
		return true
	})
}

func (*changer) onlyAssignment(body *ast.BlockStmt) (*ast.AssignStmt, bool) {
	if len(body.List) != 1 {
		return nil, false
	}
	assignment, ok := body.List[0].(*ast.AssignStmt)
	return assignment, ok && assignment.Tok == token.ASSIGN
}

// loops keeps to the first pass of a loop what must happen in all: a running maximum or minimum, a call that takes a bound, or a guard.
func (c *changer) loops(d *decl) {
	ast.PreorderStack(d.node, nil, func(node ast.Node, stack []ast.Node) bool {
		var inner change
		switch n := node.(type) {
		case *ast.AssignStmt:
			if _, inList := stack[len(stack)-1].(*ast.BlockStmt); inList && c.keepsExtreme(n) {
				inner = change{n.Pos(), n.End(), "if mutantPass == 1 {" + c.source(n) + "}", c.source(n)}
			}
		case *ast.ExprStmt:
			if call, ok := n.X.(*ast.CallExpr); ok && c.takesBound(d, call) {
				inner = change{n.Pos(), n.End(), "if mutantPass == 1 {" + c.source(n) + "}", c.source(n)}
			}
		case *ast.IfStmt:
			if c.refuses(n.Body.List) && c.hasGuard(n.Cond) {
				inner = change{n.Cond.Pos(), n.Cond.End(), "mutantPass == 1 && (" + c.source(n.Cond) + ")", c.source(n.Cond)}
			}
		}
		for _, loop := range stack {
			var body *ast.BlockStmt
			switch loop := loop.(type) {
			case *ast.ForStmt:
				body = loop.Body
			case *ast.RangeStmt:
				body = loop.Body
			}
			if body != nil && inner.from > body.Lbrace && !c.picks[d] {
				text := c.edited(loop.Pos(), loop.End(), []change{insert(body.Lbrace+1, "mutantPass++;"), inner})
				head := c.text[c.offset(loop.Pos()):c.offset(body.Lbrace)]
				c.replace(loop, "{ mutantPass := 0; "+text+"}", short(inner.name)+" only in the first pass of "+short(head))
			}
		}
		return true
	})
}

func (c *changer) keepsExtreme(n *ast.AssignStmt) bool {
	for i, value := range n.Rhs {
		call, ok := value.(*ast.CallExpr)
		if ok && c.isBuiltin(call, "max", "min") && c.bounds[c.object(n.Lhs[i])] && c.source(call.Args[0]) == c.source(n.Lhs[i]) {
			return true
		}
	}
	return false
}

func (c *changer) hasGuard(condition ast.Expr) (found bool) {
	ast.Inspect(condition, func(node ast.Node) bool {
		e, _ := node.(ast.Expr)
		_, isGuard := c.guards[e]
		found = found || isGuard
		return true
	})
	return found
}

func (c *changer) takesBound(d *decl, call *ast.CallExpr) bool {
	for i := range call.Args {
		if v := c.parameter(d, call, i); c.bounds[v] && isReal(v.Type()) && !ofBalls(v.Pkg()) {
			return true
		}
	}
	return false
}

// holdsRadius reports whether a struct is made of radii alone.
func (c *changer) holdsRadius(t types.Type, depth int) bool {
	fields, ok := t.Underlying().(*types.Struct)
	if !ok || depth == 0 {
		return false
	}
	for field := range fields.Fields() {
		if !c.radii[field] && !c.holdsRadius(field.Type(), depth-1) {
			return false
		}
	}
	return fields.NumFields() > 0
}

// expression changes the terms, factors and arguments in a bound.
func (c *changer) expression(e ast.Expr) {
	if c.seen[e] {
		return
	}
	c.seen[e] = true
	if c.isConstant(e) {
		c.halve(e)
		return
	}
	switch n := e.(type) {
	case *ast.ParenExpr:
		c.expression(n.X)
	case *ast.UnaryExpr:
		c.expression(n.X)
	case *ast.SelectorExpr:
		c.operand(n.X)
	case *ast.CompositeLit:
		if isReal(element(c.info.TypeOf(n))) && !isBall(c.info.TypeOf(n)) {
			for _, e := range n.Elts {
				c.expression(e)
			}
		}
	case *ast.BinaryExpr:
		c.binary(n)
	case *ast.CallExpr:
		c.call(n)
	}
}

// operand is for a part that has its own change, if it is a constant.
func (c *changer) operand(e ast.Expr) {
	if !c.isConstant(e) {
		c.expression(e)
	}
	c.seen[e] = true
}

// halve shrinks a number that is written out. A named one is changed where it is declared.
func (c *changer) halve(e ast.Expr) {
	value := c.info.Types[e].Value
	if value.Kind() != constant.Int && value.Kind() != constant.Float || constant.Sign(value) == 0 {
		return
	}
	text := "(" + c.source(e) + ") / 2.0"
	if hasKind(c.info.TypeOf(e), types.IsInteger) {
		text = "(" + c.source(e) + ") / 2"
	}
	c.replace(e, c.typed(e, text), "half of "+short(c.source(e)))
}

// The arithmetic of balls, and of the sizes that are their radii.
var (
	sums     = []string{"Add", "add", "Sub", "Shift", "Widen", "WidenBy", "widen"}
	products = []string{"Mul", "mul", "Scale", "Div", "div"}
)

// operation takes apart a sum or a product, of numbers or of balls.
func (c *changer) operation(e ast.Expr) (kind string, left, right ast.Expr, commutes bool) {
	if c.isConstant(e) {
		return "", nil, nil, false
	}
	switch n := e.(type) {
	case *ast.BinaryExpr:
		kind = map[token.Token]string{token.ADD: "term", token.SUB: "term", token.MUL: "factor", token.QUO: "factor"}[n.Op]
		if !hasKind(c.info.TypeOf(n), types.IsFloat|types.IsInteger) {
			kind = ""
		}
		return kind, n.X, n.Y, n.Op == token.ADD || n.Op == token.MUL
	case *ast.CallExpr:
		method, ok := n.Fun.(*ast.SelectorExpr)
		if !ok || len(n.Args) != 1 || !isBall(c.info.TypeOf(method.X)) && (!ofBalls(c.object(method).Pkg()) || !strings.HasPrefix(method.Sel.Name, "Widen")) {
			break
		}
		switch name := method.Sel.Name; {
		case slices.Contains(sums, name):
			kind = "term"
		case slices.Contains(products, name):
			kind = "factor"
		}
		return kind, method.X, n.Args[0], slices.Contains([]string{"add", "mul"}, strings.ToLower(method.Sel.Name))
	}
	return "", nil, nil, false
}

// operands drops each term or factor, and halves each constant factor.
func (c *changer) operands(e ast.Expr) bool {
	kind, left, right, commutes := c.operation(e)
	if kind == "" {
		return false
	}
	drop := func(lost, kept ast.Expr) {
		switch {
		case kind == "factor" && c.isConstant(lost):
			c.halve(lost)
		case kind == "term" || !c.isConstant(kept):
			c.keep(e, kept, "without "+kind+" "+short(c.source(lost)))
		}
	}
	if inner, _, _, _ := c.operation(left); inner != kind && (commutes || kind == "factor" && c.isConstant(left)) {
		drop(left, right)
	}
	drop(right, left)
	c.operand(left)
	c.operand(right)
	return true
}

func (c *changer) binary(n *ast.BinaryExpr) {
	if !c.operands(n) {
		c.operand(n.X)
		c.operand(n.Y)
	}
}

// isList is true of a call that takes any number of terms or factors.
func (c *changer) isList(n *ast.CallExpr) bool {
	s := c.signature(n)
	return len(n.Args) > 1 && !n.Ellipsis.IsValid() && (c.isBuiltin(n, "max", "min", "append") || s != nil && s.Variadic() && isReal(c.info.TypeOf(n)))
}

func (c *changer) with(n *ast.CallExpr, arguments []ast.Expr) string {
	texts := make([]string, len(arguments))
	for i, argument := range arguments {
		texts[i] = c.source(argument)
	}
	return c.source(n.Fun) + "(" + strings.Join(texts, ", ") + ")"
}

func (c *changer) call(n *ast.CallExpr) {
	if c.operands(n) || c.isBuiltin(n, "len", "cap", "make") || len(n.Args) == 0 && c.signature(n) == nil {
		return
	}
	if method, ok := n.Fun.(*ast.SelectorExpr); ok {
		c.operand(method.X)
	}
	s, name := c.signature(n), c.callee(n)
	isOwn := s != nil && s.Params().Len() > 0 && c.isOwn(s.Params().At(0))
	makesBall := isOwn && ofBalls(s.Params().At(0).Pkg())
	switch {
	case c.isList(n):
		for i, argument := range n.Args {
			if name == "MulUp" && c.isConstant(argument) {
				c.halve(argument)
			} else {
				c.replace(n, c.typed(n, c.with(n, slices.Delete(slices.Clone(n.Args), i, i+1))), name+" without "+short(c.source(argument)))
			}
		}
	case slices.Contains(enlargers, name) && len(n.Args) > 0 && isFloat(c.info.TypeOf(n)):
		c.keep(n, n.Args[0], "without "+name+" of "+short(c.source(n.Args[0])))
	case isOwn:
		c.arguments(n)
	}
	for i, argument := range n.Args {
		switch t := c.info.TypeOf(argument); {
		case c.isConstant(argument) && makesBall && !c.isList(n) && (isReal(t) || i == 0):
			c.expression(argument)
		case isReal(t) || s == nil || makesBall:
			c.operand(argument)
		}
	}
}

// arguments swaps neighbours of one type, and takes the wrong end of a range or the wrong parity.
func (c *changer) arguments(n *ast.CallExpr) {
	name := c.callee(n)
	for i, argument := range n.Args {
		t, text := c.info.TypeOf(argument), c.source(argument)
		if wrong, ok := mistaken[text]; ok && (isReal(t) || wrong == "0") {
			c.replace(argument, wrong, name+" takes "+wrong+" for "+text)
		}
		if i > 0 && isReal(t) && types.Identical(t, c.info.TypeOf(n.Args[i-1])) && text != c.source(n.Args[i-1]) && !slices.Contains(symmetric, name) {
			swapped := slices.Clone(n.Args)
			swapped[i-1], swapped[i] = swapped[i], swapped[i-1]
			c.replace(n, c.with(n, swapped), name+" swaps "+short(c.source(swapped[i]))+" and "+short(text))
		}
	}
}

var (
	enlargers = []string{"Abs", "Inflate", "Invert", "next", "up"} // of their first argument
	symmetric = []string{"Hull", "Sum", "Product", "sumUp", "twoSum"}
	mistaken  = map[string]string{"lo": "hi", "hi": "lo", "parity": "0"}
)

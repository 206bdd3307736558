package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
	"strings"
)

var operators = map[token.Token][]string{
	token.LSS: {"<=", ">"}, token.LEQ: {"<", ">="}, token.GTR: {">=", "<"}, token.GEQ: {">", "<="},
	token.EQL: {"!=", "<=", ">="}, token.NEQ: {"==", "<", ">"}, token.LAND: {"||"}, token.LOR: {"&&"},
	token.ADD: {"-"}, token.SUB: {"+"}, token.MUL: {"+", "/"}, token.QUO: {"*"}, token.REM: {"/"}, token.SHL: {">>"},
	token.ADD_ASSIGN: {"-=", "="},
}

// confusable pairs the names that would compile in each other's place.
var confusable = [][2]string{
	{"true", "false"}, {"min", "max"}, {"MinFunc", "MaxFunc"}, {"floor", "ceil"}, {"Floor", "Ceil"}, {"Lower", "Upper"},
	{"Add", "Sub"}, {"low", "high"}, {"least", "most"}, {"Left", "Right"}, {"First", "End"}, {"From", "To"},
	{"Changes", "Counted"}, {"Changes", "Before"}, {"Counted", "Before"}, {"row", "conjugate"}, {"c", "d"},
	{"below", "above"}, {"Below", "Body"}, {"Body", "Above"}, {"Body", "Between"},
}

// markedLine names a change by its line.
func (f *file) markedLine(from, to token.Pos, text string) string {
	before, after := f.text[:f.offset(from)], f.text[f.offset(to):]
	after, _, _ = strings.Cut(after, "\n")
	line := before[strings.LastIndexByte(before, '\n')+1:] + "«" + f.text[f.offset(from):f.offset(to)] + " → " + text + "»" + after
	return strings.Join(strings.Fields(line), " ")
}

// coreChanges alters every comparison, operator, constant, branch and statement
// of a function, and swaps names that are easily confused.
func coreChanges(d *decl) (all []change) {
	function, ok := d.node.(*ast.FuncDecl)
	if !ok {
		return nil
	}
	text := d.file.source
	ast.Inspect(function.Body, func(node ast.Node) bool {
		add := func(from, to token.Pos, texts ...string) {
			for _, text := range texts {
				all = append(all, change{from, to, text, d.file.markedLine(from, to, text)})
			}
		}
		operator := func(at token.Pos, op token.Token) { add(at, at+token.Pos(len(op.String())), operators[op]...) }
		force := func(e ast.Expr) { add(e.Pos(), e.End(), "true || "+text(e), "false && ("+text(e)+")") }
		skip := func(s ast.Node) { add(s.Pos(), s.End(), "if false { "+text(s)+" }") }
		switch n := node.(type) {
		case *ast.BinaryExpr:
			if operator(n.OpPos, n.Op); n.Op == token.LAND || n.Op == token.LOR {
				neutral := strconv.FormatBool(n.Op == token.LAND)
				add(n.X.Pos(), n.X.End(), neutral)
				add(n.Y.Pos(), n.Y.End(), neutral)
			}
		case *ast.UnaryExpr:
			add(n.OpPos, n.OpPos+1, "")
		case *ast.BasicLit:
			if value, err := strconv.Atoi(n.Value); err == nil {
				add(n.Pos(), n.End(), "("+strconv.Itoa(value-1)+")", strconv.Itoa(value+1))
			}
		case *ast.Ident:
			if _, ok := d.pkg.types.Scope().Lookup(n.Name).(*types.Const); ok {
				add(n.Pos(), n.End(), "("+n.Name+" - 1)", "("+n.Name+" + 1)")
			}
			for _, pair := range confusable {
				for i, name := range pair {
					if n.Name == name {
						add(n.Pos(), n.End(), pair[1-i])
					}
				}
			}
		case *ast.IfStmt:
			force(n.Cond)
		case *ast.CaseClause:
			for _, condition := range n.List {
				force(condition)
			}
		case *ast.AssignStmt:
			if operator(n.TokPos, n.Tok); n.Tok != token.DEFINE {
				skip(n)
			}
		case *ast.ExprStmt, *ast.BranchStmt:
			skip(n)
		}
		return true
	})
	return all
}

package conventions

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"
)

// The header of an if or a switch declares a variable for its own test, or
// holds nothing. Any other statement there is easy to overlook.
func TestHeadersHideNoStatement(t *testing.T) {
	for _, file := range goFiles(t) {
		for _, hidden := range hiddenStatements(file.File) {
			t.Errorf("%v: move this statement out of the header", positions.Position(hidden.Pos()))
		}
	}
}

func TestHiddenStatementsAreFound(t *testing.T) {
	for code, want := range map[string]int{
		"if a > 0 {}":                          0,
		"if n, ok := f(); ok {}":               0,
		"switch n := f(); { case n > 0: }":     0,
		"switch n := f(); n.(type) {}":         0,
		"if a = f(); a > 0 {}":                 1,
		"if a++; a > 0 {}":                     1,
		"if f(); a > 0 {}":                     1,
		"if n := f(); a > 0 { g(n) }":          1,
		"if a > 0 {} else if a = 1; b > 0 {}":  1,
		"switch a += 2; { case a > 0: }":       1,
		"switch n := f(); a { case 0: g(n) }":  1,
		"switch a = f(); a.(type) { case T: }": 1,
	} {
		function, err := parser.ParseExpr("func() {" + code + "}")
		if err != nil {
			t.Fatal(err)
		}
		if got := len(hiddenStatements(function)); got != want {
			t.Errorf("%s: found %d hidden statements, want %d", code, got, want)
		}
	}
}

func hiddenStatements(root ast.Node) []ast.Stmt {
	var hidden []ast.Stmt
	for node := range ast.Preorder(root) {
		statement, tests := header(node)
		if statement != nil && !declaresFor(statement, tests) {
			hidden = append(hidden, statement)
		}
	}
	return hidden
}

// header returns the statement in the header of an if or a switch, and the
// expressions that choose its branch.
func header(node ast.Node) (statement ast.Stmt, tests []ast.Node) {
	switch node := node.(type) {
	case *ast.IfStmt:
		return node.Init, []ast.Node{node.Cond}
	case *ast.TypeSwitchStmt:
		return node.Init, []ast.Node{node.Assign}
	case *ast.SwitchStmt:
		if node.Tag != nil {
			tests = append(tests, node.Tag)
		}
		for _, clause := range node.Body.List {
			for _, value := range clause.(*ast.CaseClause).List {
				tests = append(tests, value)
			}
		}
		return node.Init, tests
	}
	return nil, nil
}

// declaresFor reports whether a statement declares a variable that one of the tests uses.
func declaresFor(statement ast.Stmt, tests []ast.Node) bool {
	declaration, ok := statement.(*ast.AssignStmt)
	if !ok || declaration.Tok != token.DEFINE {
		return false
	}
	declared := map[string]bool{}
	for _, variable := range declaration.Lhs {
		declared[variable.(*ast.Ident).Name] = true
	}
	for _, test := range tests {
		for node := range ast.Preorder(test) {
			if name, ok := node.(*ast.Ident); ok && declared[name.Name] {
				return true
			}
		}
	}
	return false
}

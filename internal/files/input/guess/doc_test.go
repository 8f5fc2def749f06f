package guess

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryRuleIsListedInThePackageComment(t *testing.T) {
	list, err := os.ReadFile("doc.go")
	if err != nil {
		t.Fatal(err)
	}
	names, err := filepath.Glob("*.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, declaration := range file.Decls {
			rule, ok := declaration.(*ast.FuncDecl)
			if ok && rule.Recv == nil && rule.Name.IsExported() && !strings.Contains(string(list), "["+rule.Name.Name+"]") {
				t.Errorf("%s: doc.go does not list %s", name, rule.Name.Name)
			}
		}
	}
}

package docs

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

const module = "github.com/toroid-hdl/toroid"

var checkout = os.DirFS("..")

// goFiles returns the paths of the checkout's Go files, by their packages' folders.
func goFiles(t *testing.T) map[string][]string {
	files := map[string][]string{}
	err := fs.WalkDir(checkout, ".", func(name string, entry fs.DirEntry, err error) error {
		switch base := path.Base(name); {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && (base == "testdata" || base[0] == '.' || base[0] == '_' || name == "bin" || name == "out"):
			return fs.SkipDir
		case path.Ext(name) == ".go":
			files[path.Dir(name)] = append(files[path.Dir(name)], name)
		}
		return nil
	})
	if err != nil || files["vpi"] == nil {
		t.Fatalf("found %d packages: %v", len(files), err)
	}
	return files
}

// mayImport returns what the linter lets each package import from this module. A folder stands for all
// below it too, unless it ends in $. A package must lie under exactly one of the rules that deny the rest.
func mayImport(t *testing.T) map[string][]string {
	type rule struct {
		Files, Allow []string
		Deny         []struct{ Pkg string }
	}
	var config struct {
		Linters struct {
			Settings struct {
				Depguard struct{ Rules map[string]rule }
			}
		}
	}
	text, err := fs.ReadFile(checkout, ".golangci.yml")
	if err == nil {
		err = yaml.Unmarshal(text, &config)
	}
	if err != nil {
		t.Fatal(err)
	}
	allowed, glob := map[string][]string{}, strings.NewReplacer("${base-path}/", "^", "**", "", "{", "(", ",", "|", "}", ")")
	for dir := range goFiles(t) {
		var under []string
		for name, r := range config.Linters.Settings.Depguard.Rules {
			applies := false
			for _, pattern := range r.Files { // the exceptions come last
				if pattern, except := strings.CutPrefix(pattern, "!"); regexp.MustCompile(glob.Replace(pattern)).MatchString(dir + "/") {
					applies = !except
				}
			}
			if applies && len(r.Deny) > 0 && r.Deny[0].Pkg == module {
				under = append(under, name)
				for _, prefix := range r.Allow {
					allowed[dir] = append(allowed[dir], strings.TrimPrefix(prefix, module+"/"))
				}
			}
		}
		if len(under) != 1 {
			t.Errorf("%s lies under the depguard rules %q of .golangci.yml, and must under exactly one", dir, under)
		}
	}
	return allowed
}

// mapped returns the last column of the map in CONTRIBUTING.md, in the form of [mayImport]. An empty cell repeats the one above.
func mapped(t *testing.T) map[string][]string {
	text, err := fs.ReadFile(checkout, "CONTRIBUTING.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(text), "\n## The packages\n")
	section, _, _ = strings.Cut(section, "\n## ")
	quoted := regexp.MustCompile("`([^`]+)`( alone)?")
	rows := map[string][]string{}
	var imports []string
	for _, cells := range regexp.MustCompile("(?m)^\\| (`[^|]+)\\| [^| ][^|]+\\|([^|]*)\\|$").FindAllStringSubmatch(section, -1) {
		if strings.TrimSpace(cells[2]) != "" {
			imports = []string{"internal/sys"}
		}
		for _, m := range quoted.FindAllStringSubmatch(cells[2], -1) {
			imports = append(imports, m[1]+strings.Replace(m[2], " alone", "$", 1))
		}
		for _, m := range quoted.FindAllStringSubmatch(cells[1], -1) {
			rows[m[1]] = imports
		}
	}
	return rows
}

func TestTheMapShowsEveryPackageWithTheLintersRule(t *testing.T) {
	rows, allowed := mapped(t), mayImport(t)
	for _, dir := range slices.Sorted(maps.Keys(goFiles(t))) {
		got, want := slices.Sorted(slices.Values(rows[dir])), slices.Sorted(slices.Values(allowed[dir]))
		if got == nil {
			t.Errorf("the map in CONTRIBUTING.md lacks %s", dir)
		} else if !slices.Equal(got, want) {
			t.Errorf("the map in CONTRIBUTING.md lets %s import %q, and .golangci.yml %q", dir, got, want)
		}
		delete(rows, dir)
	}
	for dir := range rows {
		t.Errorf("the map in CONTRIBUTING.md has %s, which is no package", dir)
	}
}

// Someone who verifies a UART links no TFHE code, as long as the linter passes.
func TestNoRuleLetsTheFrameworkImportTFHECode(t *testing.T) {
	framework := regexp.MustCompile(`^(vpi|coverage|proof|tb|scoreboards$|internal/(sys|sim|protocol|worker|unit|run|synth|project))`)
	allowed := mayImport(t)
	for from, prefixes := range allowed {
		for to := range allowed {
			may := slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(to+"$", prefix) })
			if may && framework.MatchString(from) && !framework.MatchString(to) {
				t.Errorf(".golangci.yml lets %s import %s, which is no part of the framework", from, to)
			}
		}
	}
}

func TestEveryPackageThatExportsANameHasAnExampleThatRuns(t *testing.T) {
	for dir, names := range goFiles(t) {
		if slices.Contains(strings.Split(dir, "/"), "internal") {
			continue
		}
		exports, runs := false, false
		for _, name := range names {
			text, err := fs.ReadFile(checkout, name)
			if err != nil {
				t.Fatal(err)
			}
			file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ParseComments)
			if err != nil {
				t.Fatal(err)
			}
			if strings.HasSuffix(name, "_test.go") {
				runs = runs || slices.ContainsFunc(doc.Examples(file), func(e *doc.Example) bool { return e.Output != "" })
			} else if file.Name.Name != "main" {
				exports = exports || slices.ContainsFunc(file.Decls, declaresAnExportedName)
			}
		}
		if exports && !runs {
			t.Errorf("%s has no Example with an Output comment", dir)
		}
	}
}

func declaresAnExportedName(d ast.Decl) bool {
	if f, ok := d.(*ast.FuncDecl); ok {
		return f.Recv == nil && f.Name.IsExported()
	}
	return slices.ContainsFunc(d.(*ast.GenDecl).Specs, func(s ast.Spec) bool {
		switch s := s.(type) {
		case *ast.TypeSpec:
			return s.Name.IsExported()
		case *ast.ValueSpec:
			return slices.ContainsFunc(s.Names, (*ast.Ident).IsExported)
		}
		return false
	})
}

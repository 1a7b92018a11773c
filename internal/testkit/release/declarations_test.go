package release

import (
	"fmt"
	"go/format"
	"go/token"
	"go/types"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"
)

const module = "bfdverify"

// declarations returns the exported API of the module in dir, as a txtar archive
// of a module that declares it and does nothing. Unlike export data, that can be
// read by people and by every later Go.
//
// An internal type that an alias exports is declared under the alias. So its
// fields are compared, and its package is free to move. No other internal type
// is a promise.
func declarations(t *testing.T, dir string) []byte {
	public := publicPackages(t, dir)
	aliases := aliasesOfInternalTypes(public)
	archive := txtar.Archive{Files: []txtar.File{{Name: "go.mod", Data: []byte("module " + module + "\n\ngo 1.26.0\n")}}}
	for _, pkg := range public {
		d := declarer{t: t, pkg: pkg, aliases: aliases, imports: map[string]bool{}}
		name := path.Join(strings.TrimPrefix(pkg.Path(), module+"/"), "api.go")
		archive.Files = append(archive.Files, txtar.File{Name: name, Data: d.source()})
	}
	return txtar.Format(&archive)
}

func publicPackages(t *testing.T, dir string) []*types.Package {
	paths := strings.Fields(outputOf(t, dir, "go", "list", "-f", `{{if ne .Name "main"}}{{.ImportPath}}{{end}}`, "./..."))
	paths = slices.DeleteFunc(paths, isInternal)
	loaded, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.NeedName | packages.NeedTypes}, paths...)
	must(t, err)
	var public []*types.Package
	for _, pkg := range loaded {
		if len(pkg.Errors) > 0 {
			t.Fatal(pkg.Errors)
		}
		public = append(public, pkg.Types)
	}
	slices.SortFunc(public, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return public
}

// isInternal counts the benchmarks' packages as internal: they are no library.
func isInternal(importPath string) bool {
	return strings.Contains(importPath+"/", "/internal/") || strings.HasPrefix(importPath, module+"/bench/")
}

// A typeName is the name of a type and the path of its package.
type typeName struct{ pkg, name string }

func nameOf(obj types.Object) typeName { return typeName{obj.Pkg().Path(), obj.Name()} }

// aliasesOfInternalTypes maps each internal type to the first alias that exports it.
func aliasesOfInternalTypes(public []*types.Package) map[typeName]typeName {
	aliases := map[typeName]typeName{}
	for _, pkg := range slices.Backward(public) {
		for _, obj := range slices.Backward(exported(pkg)) {
			_, isType := obj.(*types.TypeName)
			named, isNamed := types.Unalias(obj.Type()).(*types.Named)
			if isType && isNamed && named.Obj().Pkg() != nil && isInternal(named.Obj().Pkg().Path()) {
				aliases[nameOf(named.Obj())] = nameOf(obj)
			}
		}
	}
	return aliases
}

func exported(pkg *types.Package) []types.Object {
	var objects []types.Object
	for _, name := range pkg.Scope().Names() {
		if token.IsExported(name) {
			objects = append(objects, pkg.Scope().Lookup(name))
		}
	}
	return objects
}

// A declarer writes the declarations of one package.
type declarer struct {
	t       *testing.T
	pkg     *types.Package
	aliases map[typeName]typeName
	imports map[string]bool
	body    strings.Builder
}

func (d *declarer) source() []byte {
	for _, obj := range exported(d.pkg) {
		d.declare(obj)
	}
	head := "package " + d.pkg.Name() + "\n"
	for _, importPath := range slices.Sorted(maps.Keys(d.imports)) {
		head += fmt.Sprintf("import %q\n", importPath)
	}
	source, err := format.Source([]byte(head + d.body.String()))
	must(d.t, err)
	return source
}

func (d *declarer) line(format string, args ...any) { fmt.Fprintf(&d.body, format+"\n", args...) }

func (d *declarer) declare(obj types.Object) {
	switch obj := obj.(type) {
	case *types.Const:
		typ := d.spell(obj.Type())
		if strings.HasPrefix(typ, "untyped ") {
			typ = ""
		}
		d.line("const %s %s = %s", obj.Name(), typ, obj.Val().ExactString())
	case *types.Var:
		d.line("var %s %s", obj.Name(), d.spell(obj.Type()))
	case *types.Func:
		d.function("", obj)
	case *types.TypeName:
		named, ok := types.Unalias(obj.Type()).(*types.Named)
		if ok && (!obj.IsAlias() || d.aliases[nameOf(named.Obj())] == nameOf(obj)) {
			d.definedType(obj.Name(), named)
		} else {
			d.line("type %s = %s", obj.Name(), d.spell(types.Unalias(obj.Type())))
		}
	}
}

func (d *declarer) function(receiver string, f *types.Func) {
	signature := strings.TrimPrefix(d.spell(f.Type()), "func")
	d.line("func %s %s%s { panic(0) }", receiver, f.Name(), signature)
}

func (d *declarer) definedType(name string, named *types.Named) {
	var parameters []string
	for p := range named.TypeParams().TypeParams() {
		parameters = append(parameters, p.Obj().Name()+" "+d.spell(p.Constraint()))
	}
	if s, ok := named.Underlying().(*types.Struct); ok {
		d.line("type %s%s struct {", name, bracketed(parameters))
		d.fields(s)
		d.line("}")
	} else {
		d.line("type %s%s %s", name, bracketed(parameters), d.spell(named.Underlying()))
	}

	ofValue := types.NewMethodSet(named)
	for selection := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		method := selection.Obj().(*types.Func)
		if !method.Exported() {
			continue
		}
		var arguments []string
		for p := range method.Signature().RecvTypeParams().TypeParams() {
			arguments = append(arguments, p.Obj().Name())
		}
		receiver := name + bracketed(arguments)
		if ofValue.Lookup(method.Pkg(), method.Name()) == nil {
			receiver = "*" + receiver
		}
		d.function("("+receiver+")", method)
	}
}

// fields declares a struct's exported fields. Of the others, users see only
// whether they let it be compared, and the fields that they promote.
func (d *declarer) fields(s *types.Struct) {
	hidden := false
	for field := range s.Fields() {
		inner, isStruct := field.Type().Underlying().(*types.Struct)
		switch {
		case field.Exported() && field.Embedded():
			d.line("%s", d.spell(field.Type()))
		case field.Exported():
			d.line("%s %s", field.Name(), d.spell(field.Type()))
		case field.Embedded() && isStruct:
			d.fields(inner)
		default:
			hidden = true
		}
	}
	if hidden && types.Comparable(s) {
		d.line("_ struct{}")
	} else if hidden {
		d.line("_ func() // not comparable")
	}
}

func bracketed(list []string) string {
	if len(list) == 0 {
		return ""
	}
	return "[" + strings.Join(list, ", ") + "]"
}

var qualifiedName = regexp.MustCompile(`«(.*?)»\.(\w+)`)

// The compiler names the unnamed results of a function that returns from a range over a function.
var generatedResult = regexp.MustCompile(`#rv\d+ `)

// spell writes a type as the package's users name it, and notes the imports.
func (d *declarer) spell(typ types.Type) string {
	text := types.TypeString(typ, func(pkg *types.Package) string { return "«" + pkg.Path() + "»" })
	text = generatedResult.ReplaceAllString(text, "")
	return qualifiedName.ReplaceAllStringFunc(text, func(qualified string) string {
		match := qualifiedName.FindStringSubmatch(qualified)
		name := typeName{match[1], match[2]}
		if alias, ok := d.aliases[name]; ok {
			name = alias
		}
		if isInternal(name.pkg) || !token.IsExported(name.name) {
			return "any /* a type that users cannot name */"
		}
		if name.pkg == d.pkg.Path() {
			return name.name
		}
		d.imports[name.pkg] = true
		return path.Base(name.pkg) + "." + name.name
	})
}

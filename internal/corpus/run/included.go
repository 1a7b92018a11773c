package run

import (
	"path/filepath"
	"sync"

	"bfdverify/format"
	"bfdverify/internal/corpus/batch"
	"bfdverify/internal/format/foreign"
	"bfdverify/internal/format/imports"
	"bfdverify/internal/limit/memory"
)

// includedFiles are the .cif files that others import. Such a file may use the names of
// its importer, and then cannot be read by itself. They are sought only once one is met.
type includedFiles struct {
	once  sync.Once
	paths map[string]bool
}

// isIncluded reports whether a model under the run's paths imports a file, and reads
// without a fault.
func (r *Run) isIncluded(t *task) bool {
	r.included.once.Do(func() {
		r.included.paths = map[string]bool{}
		walker := batch.Walker{IsModel: isCIF, Budget: r.budget}
		for source := range walker.Walk(r.ctx, r.paths) {
			for _, path := range r.importsOf(&source) {
				r.included.paths[canonical(path)] = true
			}
			source.Close()
		}
	})
	return r.included.paths[canonical(t.Path)]
}

func isCIF(name string) bool { return foreign.Extension(name) == ".cif" }

// importsOf returns what a .cif file imports, directly or not, if it can be read.
func (r *Run) importsOf(source *batch.Source) []string {
	if source.Err != nil || source.Kind == batch.Stream || !isCIF(source.Path) {
		return nil
	}
	f, err := r.readAlone(source)
	if err != nil {
		return nil
	}
	return f.Sources[1:]
}

func (r *Run) readAlone(source *batch.Source) (*format.File, error) {
	ctx := r.ctx
	if source.Kind == batch.File {
		return format.ReadFile(source.Path, format.Options{}.WithContext(ctx))
	}
	folder := &archiveImports{member: source, held: memory.Lease{Run: r.budget}}
	defer folder.held.Release()
	data, err := source.Read(nil, folder.held.Grow)
	if err != nil {
		return nil, err
	}
	return format.Read(source.Path, data, format.Options{}.WithContext(imports.NewContext(ctx, folder)))
}

// canonical gives the paths to one file, or to one member of an archive, one spelling.
func canonical(path string) string {
	real, err := filepath.EvalSymlinks(path)
	if err == nil {
		path = real
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	return absolute
}

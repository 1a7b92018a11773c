package batch

import (
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// chunk is how many entries of a folder are read, and sorted, at a time.
const chunk = 8192

var (
	errNoModels   = errors.New("the folder holds no models")
	errNotRegular = errors.New("not a regular file")
)

// A Source is a model to read, or a path that should have given one.
type Source struct {
	Path string
	Err  error // why nothing can be read here; it does not repeat Path
}

// A Walker lists the models under some paths. It follows symbolic links and
// lists each file once, under the first name that reaches it. Its memory grows
// with the folders, links and named files, not with the files in the folders.
type Walker struct {
	// IsModel says by its name whether a file in a folder is a model. A file
	// that is named directly always is.
	IsModel func(name string) bool
	// Skipped counts what was passed over in folders: files that are not models,
	// and hidden files and folders. Read it after the walk.
	Skipped int

	yield   func(Source) bool
	stopped bool
	// The keys of folders and files are real paths: absolute and free of links.
	folders map[string]bool   // those entered, and whether each gave a model
	files   map[string]bool   // those named directly or reached by a link
	parents map[string]string // the real path of each folder that holds a named file
}

// Walk yields the models under the paths. A path that gives none yields a
// source with an error.
func (w *Walker) Walk(paths []string) iter.Seq[Source] {
	return func(yield func(Source) bool) {
		w.yield, w.stopped, w.Skipped = yield, false, 0
		w.folders, w.files, w.parents = map[string]bool{}, map[string]bool{}, map[string]string{}
		for _, path := range paths {
			if w.stopped {
				return
			}
			w.argument(path, len(paths) == 1)
		}
	}
}

func (w *Walker) emit(path string, err error) {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	w.stopped = w.stopped || !w.yield(Source{path, err})
}

func (w *Walker) argument(path string, alone bool) {
	if path == Stdin {
		w.file(path, path)
		return
	}
	info, err := os.Lstat(path)
	isLink := err == nil && info.Mode()&fs.ModeSymlink != 0
	if isLink {
		info, err = os.Stat(path)
	}
	switch {
	case err != nil:
		w.emit(path, err)
	case info.IsDir():
		if !w.folder(path, realPath(path)) {
			w.emit(path, errNoModels)
		}
	case alone:
		w.emit(path, nil)
	case isLink:
		w.file(path, realPath(path))
	default:
		parent, name := filepath.Split(path)
		if w.parents[parent] == "" {
			w.parents[parent] = realPath(parent + ".")
		}
		w.file(path, join(w.parents[parent], name))
	}
}

// file yields a file that was named or linked to, unless it has been yielded
// or the walk of its own folder takes care of it.
func (w *Walker) file(path, real string) {
	_, entered := w.folders[filepath.Dir(real)]
	name := filepath.Base(real)
	if w.files[real] || entered && !hidden(name) && w.IsModel(name) {
		return
	}
	w.files[real] = true
	w.emit(path, nil)
}

// folder walks a folder, and reports whether it holds a model or gave an error.
func (w *Walker) folder(path, real string) (found bool) {
	if found, entered := w.folders[real]; entered {
		return found
	}
	dir, err := os.Open(path)
	if err != nil {
		w.emit(path, err)
		return true
	}
	defer dir.Close()
	w.folders[real] = false
	for err == nil && !w.stopped {
		var entries []fs.DirEntry
		entries, err = dir.ReadDir(chunk)
		slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
		for i := 0; i < len(entries) && !w.stopped; i++ {
			found = w.entry(path, real, entries[i]) || found
		}
	}
	if err != nil && err != io.EOF {
		w.emit(path, err)
		found = true
	}
	w.folders[real] = found
	return found
}

// entry handles one entry of a folder, and reports as [Walker.folder] does.
func (w *Walker) entry(parent, realParent string, entry fs.DirEntry) bool {
	name := entry.Name()
	if hidden(name) {
		w.Skipped++
		return false
	}
	path, mode := join(parent, name), entry.Type()
	isLink := mode&fs.ModeSymlink != 0
	var err error
	if isLink {
		var info fs.FileInfo
		if info, err = os.Stat(path); err == nil {
			mode = info.Mode()
		}
	}
	switch {
	case mode.IsDir() && isLink:
		return w.folder(path, realPath(path))
	case mode.IsDir():
		return w.folder(path, join(realParent, name))
	case !w.IsModel(name):
		w.Skipped++
		return false
	case err != nil:
		w.emit(path, err)
	case !mode.IsRegular(): // opening a pipe could wait for ever
		w.emit(path, errNotRegular)
	case isLink:
		w.file(path, realPath(path))
	case len(w.files) == 0 || !w.files[join(realParent, name)]:
		w.emit(path, nil)
	}
	return true
}

// hidden is true of .git, of editors' lock files and of macOS's ._ files.
func hidden(name string) bool { return strings.HasPrefix(name, ".") }

// join is [filepath.Join] without its cleaning, which would change the meaning
// of a ".." that follows a link.
func join(dir, name string) string {
	switch {
	case dir == ".":
		return name
	case os.IsPathSeparator(dir[len(dir)-1]):
		return dir + name
	}
	return dir + string(filepath.Separator) + name
}

// realPath returns the absolute path without links, or as near as it can get.
func realPath(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	if filepath.IsAbs(path) {
		return path
	}
	dir, err := os.Getwd()
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return path
	}
	return filepath.Join(dir, path)
}

package archive

import (
	"errors"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"bfdverify/internal/corpus/bounded"
)

const (
	// maxLinks is how many symbolic links one path may go through, as on Linux.
	maxLinks = 40
	// nodeSize is about the bytes that a node takes, beside its strings.
	nodeSize = 200
)

var (
	errNotInArchive = errors.New("no such file in the archive")
	errLinkLoop     = errors.New("too many levels of symbolic links")
	errLostLink     = errors.New("it is a hard link to a file that the archive does not hold")
	errLinkOut      = errors.New("it is a link to a folder outside the archive; pack what it leads to (tar -h), or unpack the archive")
	errSameName     = errors.New("different members of the archive would be unpacked under this name")
	errLongName     = errors.New("the archive holds a name that is too long to unpack")
)

// A Tree is the folder that unpacking an archive would leave, without the
// contents of its files. Its root is ".".
type Tree struct {
	root   *node
	beside string // the folder that holds the archive, with a separator
	held   *bounded.Table
}

// A node is a name in a tree.
type node struct {
	name     string
	spelling string // in the archive, if that is not the node's path
	parent   *node
	children map[string]*node

	kind   Kind   // never a hard link
	number int    // of the entry that holds the contents
	target string // of a symbolic link
	err    error
}

// NewTree returns an empty tree for the entries of an archive. It must be released.
func NewTree(a *Archive) *Tree {
	beside, _ := filepath.Split(a.path)
	return &Tree{&node{kind: Directory}, beside, bounded.NewTable(a.budget, "the list of the archive's members")}
}

// Charge counts what the caller keeps beside the tree, until that is released.
func (t *Tree) Charge(bytes int) error { return t.held.Add(bytes) }

// Release gives back the tree's memory.
func (t *Tree) Release() { t.held.Release() }

// Add unpacks an entry, which repaths any earlier one of its name.
func (t *Tree) Add(e *Entry) error {
	if e.Name == "" {
		return nil
	}
	if len(e.Name) > 4*maxPath { // which allows for the decoding of names
		return errLongName
	}
	folder, name := path.Split(e.Name)
	parent, made := t.makeFolder(folder)
	n := &node{name: name, parent: parent, kind: e.Kind, number: e.Number, target: e.Target, err: e.Err}
	if spelling := strings.TrimPrefix(path.Clean(e.spelling), "/"); spelling != e.Name {
		n.spelling = spelling
	}
	if e.Kind == HardLink {
		n.kind, n.err = RegularFile, errLostLink
		if to, err := t.follow(t.root, memberName(e.Target), false, new(0)); err == nil && to.kind != Directory {
			n.kind, n.number, n.target, n.err = to.kind, to.number, to.target, to.err
		}
	}
	switch old := parent.children[name]; {
	case old == nil:
	case old.kind == Directory && (n.kind == Directory || len(old.children) > 0):
		if n.kind == Directory {
			return nil
		}
		n = parent.clash(name) // tar fails here, and keeps the folder
	case old.spelling != n.spelling || old.err == errSameName:
		n.err = errSameName
	}
	parent.adopt(n)
	return t.held.Add((made+1)*nodeSize + len(e.Name) + len(n.spelling) + len(n.target))
}

// clash returns the error for a file whose name a folder has, under a name
// with the same extension.
func (n *node) clash(name string) *node {
	return &node{name: "(file) " + name, parent: n, err: errSameName}
}

func (n *node) adopt(child *node) {
	if n.children == nil {
		n.children = map[string]*node{}
	}
	n.children[child.name] = child
}

// makeFolder returns the folder at a clean path, and how many it had to make.
func (t *Tree) makeFolder(folder string) (at *node, made int) {
	at = t.root
	for name := range strings.SplitSeq(folder, "/") {
		next, err := t.follow(at, name, true, new(0))
		if err != nil || next.kind != Directory {
			if old := at.children[name]; old != nil && old.kind == RegularFile { // it must not be lost
				at.adopt(at.clash(name))
			}
			next = &node{name: name, parent: at, kind: Directory}
			at.adopt(next)
			made++
		}
		at = next
	}
	return at, made
}

// follow returns the node that a path leads to from a folder. It goes through
// the links on the way, and through one at the end if last is set.
func (t *Tree) follow(at *node, name string, last bool, links *int) (*node, error) {
	if path.IsAbs(name) {
		return nil, errNotInArchive
	}
	for more := true; more; {
		var part string
		part, name, more = strings.Cut(name, "/")
		next := at.children[part]
		switch {
		case at.kind != Directory:
			return nil, errNotInArchive
		case part == "" || part == ".":
			next = at
		case part == "..":
			next = at.parent
		}
		if next == nil {
			return nil, errNotInArchive
		}
		if next.kind == SymbolicLink && next.err == nil && (more || last) {
			if *links++; *links > maxLinks {
				return nil, errLinkLoop
			}
			var err error
			if next, err = t.follow(at, next.target, true, links); err != nil {
				return nil, err
			}
		}
		at = next
	}
	return at, nil
}

// find returns the node that opening a path would give.
func (t *Tree) find(name string) (*node, error) {
	n, err := t.follow(t.root, filepath.ToSlash(name), true, new(0))
	if err == nil && n.err != nil {
		return nil, n.err
	}
	return n, err
}

// FileAt returns the number of the entry that holds the regular file at a path.
func (t *Tree) FileAt(name string) (number int, ok bool) {
	n, err := t.find(name)
	if err != nil || n.kind != RegularFile {
		return 0, false
	}
	return n.number, true
}

func (n *node) path() string {
	if n.parent == nil {
		return "/"
	}
	return strings.TrimSuffix(n.parent.path(), "/") + "/" + n.name
}

func (n *node) mode() fs.FileMode {
	switch {
	case n.kind == SymbolicLink || n.err != nil: // so that the walk asks for its error
		return fs.ModeSymlink
	case n.kind == Directory:
		return fs.ModeDir
	case n.kind == SpecialFile:
		return fs.ModeIrregular
	}
	return 0
}

// A FolderEntry is a name in a folder.
type FolderEntry struct {
	Name string
	Mode fs.FileMode // only its type
}

// List yields a folder's entries. An error ends them.
func (t *Tree) List(folder string) iter.Seq2[FolderEntry, error] {
	return func(yield func(FolderEntry, error) bool) {
		n, err := t.find(folder)
		if err != nil {
			yield(FolderEntry{}, err)
			return
		}
		for _, name := range slices.Sorted(maps.Keys(n.children)) {
			if !yield(FolderEntry{name, n.children[name].mode()}, nil) {
				return
			}
		}
	}
}

// Stat returns the type of what a path leads to.
// It never lets the walk out of the archive. A link that may stand for a
// folder of models is given as a folder, with an error.
func (t *Tree) Stat(name string) (fs.FileMode, error) {
	n, err := t.find(name)
	if err == nil {
		return n.mode(), nil
	}
	link, _ := t.follow(t.root, filepath.ToSlash(name), false, new(0))
	switch {
	case link == nil || link.kind != SymbolicLink:
	case link.err != nil:
		return fs.ModeDir, link.err
	case err == errNotInArchive && t.leadsToFolderOnDisk(link):
		return fs.ModeDir, errLinkOut
	}
	return 0, err
}

// leadsToFolderOnDisk reports whether a link would do so, if the archive were
// unpacked where it is, or in a new folder there.
func (t *Tree) leadsToFolderOnDisk(link *node) bool {
	inside := link.parent.path() + "/" + link.target
	paths := []string{t.beside + path.Clean("."+inside), t.beside + path.Clean("unpacked"+inside)}
	if path.IsAbs(link.target) {
		paths = []string{link.target}
	}
	return slices.ContainsFunc(paths, func(onDisk string) bool {
		info, err := os.Stat(onDisk)
		return err == nil && info.IsDir()
	})
}

// Real returns the absolute path without links.
func (t *Tree) Real(name string) string {
	if n, err := t.find(name); err == nil {
		name = n.path()
	}
	return filepath.FromSlash(name)
}

package batch

import (
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strings"

	"bfdverify/internal/corpus/archive"
)

// chunk is how many entries of a folder are read, and sorted, at a time.
const chunk = 8192

// A fileSystem is what a walk goes through: the disk, or an archive's [archive.Tree].
type fileSystem interface {
	// List yields a folder's entries. An error ends them.
	List(folder string) iter.Seq2[archive.FolderEntry, error]
	// Stat returns the type of what a link leads to.
	Stat(path string) (fs.FileMode, error)
	// Real returns the absolute path without links.
	Real(path string) string
}

type disk struct{}

func (disk) List(folder string) iter.Seq2[archive.FolderEntry, error] {
	return func(yield func(archive.FolderEntry, error) bool) {
		dir, err := os.Open(folder)
		if err == nil {
			defer dir.Close()
		}
		for err == nil {
			var read []fs.DirEntry
			read, err = dir.ReadDir(chunk)
			entries := make([]archive.FolderEntry, len(read))
			for i, entry := range read {
				entries[i] = archive.FolderEntry{Name: entry.Name(), Mode: entry.Type()}
			}
			slices.SortFunc(entries, func(a, b archive.FolderEntry) int { return strings.Compare(a.Name, b.Name) })
			for _, entry := range entries {
				if !yield(entry, nil) {
					return
				}
			}
		}
		if err != io.EOF {
			yield(archive.FolderEntry{}, err)
		}
	}
}

func (disk) Stat(path string) (fs.FileMode, error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return info.Mode().Type(), nil
}

func (disk) Real(path string) string { return realPath(path) }

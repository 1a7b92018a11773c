package format

import "bfdverify/internal/format/table"

// A tableImporter serves the tables that one .bfd file imports.
type tableImporter struct {
	*reader
	from    string
	guesses []*Error // at the tables' encodings
}

// read is a [bfd.TableImporter].
func (t *tableImporter) read(target string) (src []byte, path string, err error) {
	path, archive, err := t.locate(t.from, target)
	if err != nil {
		return nil, "", err
	}
	err = table.CheckName(path)
	if err != nil {
		return nil, "", fileError(path, err)
	}
	err = t.admitImport(path, false, 0) // a table imports nothing
	if err != nil {
		return nil, "", err
	}
	var data []byte
	if t.onDisk {
		data, err = t.fromDisk(path)
	} else {
		data, _, err = t.member(archive, path)
	}
	if err != nil {
		return nil, "", err
	}
	data, err = t.expand(path, data, new([]byte))
	if err != nil {
		return nil, "", err
	}
	src, guess, err := t.decode(path, data)
	if guess != nil {
		t.guesses = append(t.guesses, located(path, guess))
	}
	return src, path, err
}

func (t *tableImporter) fromDisk(path string) ([]byte, error) {
	_, err := regularFile(path)
	if err != nil {
		return nil, err
	}
	data, err := load(path, nil, &t.meter)
	if err != nil {
		return nil, fileError(path, err)
	}
	return data, nil
}

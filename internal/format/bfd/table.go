package bfd

import (
	"fmt"
	"strings"

	"bfdverify/internal/format/parsed"
	"bfdverify/internal/format/table"
	"bfdverify/internal/format/text"
	"bfdverify/internal/support/words"
)

// A TableImporter returns the decoded text of the table that an import statement names,
// and its path for messages.
type TableImporter func(name string) (src []byte, path string, err error)

type importedTable struct {
	src  []byte
	path string
}

// loadTable returns the table of the statement whose file name is given. It is loaded
// once, however many passes there are.
func (p *parser) loadTable(file token) (importedTable, *text.Error) {
	if p.tableAt == 0 {
		p.tableAt = file.at
	}
	t, isLoaded := p.tables[file.at]
	if isLoaded {
		return t, nil
	}
	src, path, cause := p.loadText(strings.Clone(file.text))
	if cause != nil {
		return t, p.importFault(file, cause)
	}
	if p.tables == nil {
		p.tables = map[int]importedTable{}
	}
	p.tables[file.at] = importedTable{src, path}
	return p.tables[file.at], p.source.Reserve(table.Bytes(src))
}

// tableStep is a [table.Step]. The source remembers what stopped it.
func (p *parser) tableStep() error {
	fault := p.source.Step()
	if fault != nil {
		return fault
	}
	return nil
}

func (p *parser) tableFault(file token, t importedTable, cause error) *text.Error {
	if cause == nil {
		return nil
	}
	return p.importFault(file, fmt.Errorf("%s: %w", t.path, cause))
}

// importDegrees reads the rest of `import degrees FILE [scaled]`.
func (p *parser) importDegrees() *text.Error {
	file, err := p.fileName()
	if err != nil {
		return err
	}
	scaled := strings.EqualFold(p.nextWord(), "scaled")
	if scaled {
		p.word()
	}
	err = p.endOfLine()
	if err != nil {
		return err
	}
	t, err := p.loadTable(file)
	if err != nil {
		return err
	}
	degrees, cause := table.Scores(t.src, p.tableStep, scaled, "end this line with `scaled`")
	if cause != nil {
		return p.tableFault(file, t, cause)
	}
	for _, d := range degrees {
		err := p.define(token{d.Name.Text, file.at}, p.degrees.computed(d.Degree), -1)
		if err != nil {
			return p.tableFault(file, t, d.Name.Errorf("%s of the model", err.Msg))
		}
	}
	return nil
}

// importEdges reads the rest of `import edges FILE`.
func (p *parser) importEdges() *text.Error {
	file, err := p.fileName()
	if err == nil {
		err = p.endOfLine()
	}
	if err != nil {
		return err
	}
	t, err := p.loadTable(file)
	if err != nil {
		return err
	}
	type given struct {
		degree degreeID
		row    int
	}
	seen := map[[3]int32]given{}
	return p.tableFault(file, t, table.Edges(t.src, p.tableStep, func(row table.Edge) error {
		e, err := p.tableEdge(row, file.at)
		if err != nil {
			return err
		}
		key := [3]int32{e.from, e.event, e.to}
		first, isRepeat := seen[key]
		here, there := p.degrees.value(e.degree), p.degrees.value(first.degree)
		switch {
		case isRepeat && here != there:
			return row.Degree.Errorf("%s is given twice with different degrees: %.80s here, and %.80s in row %d",
				p.describe(&p.edges, e), here.Short(), there.Short(), first.row)
		case isRepeat:
			return nil
		case len(p.edges) >= maxEntries:
			return row.From.Errorf("too many edges: the limit is %d", maxEntries)
		}
		seen[key], p.edges = given{e.degree, row.From.Row()}, append(p.edges, e)
		return nil
	}))
}

// tableEdge looks up the names of a row, for the statement at an offset.
func (p *parser) tableEdge(row table.Edge, at int) (e entry, err error) {
	e.at = int32(at)
	e.from, err = p.tableState(row.From)
	if err != nil {
		return e, err
	}
	e.to, err = p.tableState(row.To)
	if err != nil {
		return e, err
	}
	e.event = p.eventNames.Find(row.Event.Text)
	if e.event < 0 {
		return e, row.Event.Errorf("%s", p.unknownEvent(token{row.Event.Text, at}).Msg)
	}
	p.use(e.event, at)
	if strings.HasPrefix(row.Degree.Text, `"`) { // which [parser.degree] would look for in the file's own text
		return e, row.Degree.Errorf("%s is no degree: take away its quotes", words.Quote(row.Degree.Text))
	}
	d, fault := p.degree(token{row.Degree.Text, at})
	if fault != nil {
		return e, row.Degree.Errorf("%s", fault.Msg)
	}
	e.degree = d
	return e, nil
}

// tableState declares the state in a cell, unless the block has settled its states.
func (p *parser) tableState(c table.Cell) (int32, error) {
	id := p.stateNames.Find(c.Text)
	switch {
	case id >= 0:
		return id, nil
	case p.open.hasStates || p.open.hasMatrix || p.open.hasVector:
		_, fault := p.declaredState(token{c.Text, p.pos})
		return 0, c.Errorf("%s", fault.Msg)
	case p.stateNames.Len() == maxNames:
		return 0, c.Errorf("too many states: the limit is %d", maxNames)
	}
	first, isVariant := p.tableStates[strings.ToLower(c.Text)]
	if isVariant { // spreadsheets capitalise what is typed
		return 0, c.Errorf("the states %s and %s differ only in case: spell them alike, or declare both in a `states` line above",
			words.Quote(c.Text), words.Quote(first))
	}
	if p.tableStates == nil {
		p.tableStates = map[string]string{}
	}
	p.tableStates[strings.ToLower(c.Text)] = c.Text
	id, _ = p.stateNames.Add(c.Text)
	return id, nil
}

// checkTableVersion refuses a table in a file that claims a version without them.
func (p *parser) checkTableVersion() *text.Error {
	if p.tableAt == 0 || !p.hasVersion || p.stated >= parsed.TableVersion {
		return nil
	}
	return p.errorf(p.tableAt, "importing a table needs format version %[1]d: write `bfd %[1]d` in place of `bfd %d`", parsed.TableVersion, p.stated)
}

package cif

// The syntax tree. It covers more than is read, since what a model never uses, such
// as a string that only a drawing shows, is no reason to refuse it.

// A node is an expression or a type. Its op is an operator or keyword as CIF spells it,
// or one of the constants below.
type node struct {
	position
	op       string
	text     string // of a name, a literal or a called function; for opOutside, what it is
	operands []*node
}

const (
	opName       = "name"
	opNumber     = "number"
	opFraction   = "fraction"
	opQuoted     = "quoted"
	opDictionary = "dictionary" // each key and its value
	opCast       = "cast"       // the type and the value
	opField      = "field"      // of a tuple type, with its name and its type
	opCall       = "call"
	opIndex      = "index"
	opSlice      = "slice" // the whole and two bounds, which may be nil
	opNegate     = "negate"
	opOutside    = "outside" // the part of CIF that is read
)

type declarationKind uint8

const (
	groupKind declarationKind = iota
	automatonKind
	definitionKind
	instanceKind
	parameterKind
	eventKind
	typeKind
	enumKind
	literalKind
	constantKind
	algebraicKind
	discreteKind
	inputKind
	continuousKind
	functionKind
	locationKind
)

func (k declarationKind) String() string {
	return [...]string{
		"group", "automaton", "definition", "instance", "parameter", "event", "type", "enumeration", "enumeration value",
		"constant", "algebraic variable", "variable", "input variable", "continuous variable", "function", "location",
	}[k]
}

// A declaration gives a name to something.
type declaration struct {
	position
	kind declarationKind
	name string
	// word is the keyword that qualifies it: the role of an automaton or its definition,
	// "group" for the definition of a group, what a parameter stands for, or "any"
	// for a variable that starts with any value.
	word string
	// controllability is the keyword, if any, of an event or of a parameter for one.
	controllability string
	// of is its type, or the definition of an instance or of a component parameter.
	of *node
	// values are its value, its initial values, or the arguments of an instance.
	values []*node
	// members are the parameters of a definition, or the values of an enumeration.
	members []*declaration
	body    *body
	// An enumeration value has its enumeration, and its position there.
	enum    *declaration
	ordinal int32
}

// A body is the inside of a file, a group, an automaton or a location.
type body struct {
	declarations []*declaration
	imports      []importStatement
	equations    []equation
	invariants   []invariant
	// A location has the predicate true where the keyword stands alone.
	initial, marked   []*node
	alphabet, monitor *eventList
	edges             []edge
}

type importStatement struct {
	position
	target string
	before int // the position of the next declaration
}

type eventList struct {
	position
	events []*node
}

type equation struct {
	position
	derivative bool
	variable   string
	value      *node
}

// An invariant with events is a condition for them, and otherwise one for states.
type invariant struct {
	position
	role, name string
	predicate  *node
	events     []*node
	disables   bool
}

type edge struct {
	events, guards []*node
	updates        []update
	target         *node // nil for a loop
}

// An update is an assignment, or else a choice between updates.
type update struct {
	target, value *node
	conditions    []*node
	// branches has the updates under each condition, and last those under else.
	branches [][]update
}

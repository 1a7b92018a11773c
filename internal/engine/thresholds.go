package engine

// Thresholds are the sizes at which the engines change their methods. No verdict
// depends on them.
type Thresholds struct {
	// FirstWork, and FirstWorkPerArc for each arc, is a cut's first allowance.
	FirstWork, FirstWorkPerArc int
	// LargeArcs is the size from which a cut is worth a goroutine, and a problem is
	// worth a look before the search.
	LargeArcs int
	// With more cuts than ManyCuts, they are worth proving many at a time.
	ManyCuts int
	// VectorDelay is the work that cuts may stall for before the vector search joins in.
	VectorDelay int
	// FirstPrefixes is how many beginnings of words its first backward search tells apart.
	FirstPrefixes int
	// FirstProduct is the size at which a product is first cut short.
	FirstProduct int
	// Glance is the shortening budget of a search for a verdict. It lets a small
	// model finish without a second search.
	Glance int
	// GameTurn is how many steps a game of synthesis takes before the search for its hazards has a turn.
	GameTurn int

	// From ManyAutomata on, the cuts engine and the symbolic one take turns. The first has
	// GlanceEffort, and later turns have twice FirstEffort, and then twice the one before.
	ManyAutomata, GlanceEffort, FirstEffort int
	// FirstSteps, and FirstStepsPerArc for each arc, is the first allowance in the portfolio of orders.
	FirstSteps, FirstStepsPerArc int
	// SkippedHeuristics is how many of the ways to order and search are left out of the portfolio.
	SkippedHeuristics int
	// LeastBand is the number of cuts from which the symbolic engine tries them all at once.
	LeastBand int
	// Layers is how many edges of breadth-first layers a glance for a shortest witness may take.
	Layers int
	// A variable of more than WideRange values is worth a look at which of them are reached.
	WideRange int
	// From an allowance of DoomedAfter on, a search for blocking first looks for a doomed tuple.
	DoomedAfter int
	// A search for a simple guard was in vain if it took more than LongSearch steps, and left
	// more than LargeGuard edges. With 0 for that, all searches are cut short.
	LongSearch, LargeGuard int
}

// Tuning holds the thresholds in use. Only tests change it, so that tiny models
// take the paths of large ones.
var Tuning = Thresholds{
	FirstWork: 4096, FirstWorkPerArc: 1, LargeArcs: 2048, ManyCuts: 64,
	VectorDelay: 1 << 16, FirstPrefixes: 64, FirstProduct: 1 << 12, Glance: 1 << 18, GameTurn: 32,
	ManyAutomata: 3, GlanceEffort: 1 << 17, FirstEffort: 1 << 24, FirstSteps: 1 << 14, FirstStepsPerArc: 8, Layers: 1 << 12,
	WideRange: 64, LeastBand: 2, DoomedAfter: 1 << 18, LongSearch: 1 << 18, LargeGuard: 1 << 10,
}

// Never, as the VectorDelay, turns the vector search off.
const Never = -1

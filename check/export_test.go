package check

// EnginesUnderTest is the one list of engines that the tests go through.
var EnginesUnderTest = []Engine{Pairs, Cuts, Symbolic, Auto}

// FailingCutsInBands is FailingCuts with at most so many cuts in one check.
var FailingCutsInBands = failingCuts

// Package compose holds the operations from models to models that run on the
// engines' automata: products and prefix closures.
package compose

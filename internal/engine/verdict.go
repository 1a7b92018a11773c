package engine

import "context"

type verdictKey struct{}

// ForVerdict marks the context of a check whose witness nobody reads, and so need not be short.
func ForVerdict(ctx context.Context) context.Context {
	return context.WithValue(ctx, verdictKey{}, true)
}

// IsForVerdict reports whether a context is from [ForVerdict].
func IsForVerdict(ctx context.Context) bool { return ctx.Value(verdictKey{}) != nil }

type proofKey struct{}

// ForProof is [ForVerdict] for a check that should hold, and whose pairs are many. A trial of them would be lost.
func ForProof(ctx context.Context) context.Context {
	return context.WithValue(ForVerdict(ctx), proofKey{}, true)
}

// IsForProof reports whether a context is from [ForProof].
func IsForProof(ctx context.Context) bool { return ctx.Value(proofKey{}) != nil }

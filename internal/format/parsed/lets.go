package parsed

import (
	"context"

	"bfdverify/fd"
)

// A Let is a named degree.
type Let struct {
	Name    string
	Degree  fd.Degree // in the model
	Written fd.Degree // in the file, which differs only under [Settings]
	// Complemented says that the file takes its complement, or that of a name defined from it.
	Complemented bool
}

// Settings replace the degrees of the `let` lines with their names, in every file of a model.
type Settings map[string]fd.Degree

type settingsKey struct{}

// WithSettings hands settings to package format, which has no place in its options for what
// only the commands ask.
func WithSettings(ctx context.Context, s Settings) context.Context {
	return context.WithValue(ctx, settingsKey{}, s)
}

// SettingsOf returns those of [WithSettings], or nil.
func SettingsOf(ctx context.Context) Settings {
	s, _ := ctx.Value(settingsKey{}).(Settings)
	return s
}

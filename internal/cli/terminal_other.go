//go:build !windows

package cli

import "os"

func enableCodes(*os.File) bool { return true }

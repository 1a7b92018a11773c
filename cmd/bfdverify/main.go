// Bfdverify verifies supervisory control problems of bi-fuzzy discrete event
// systems. Run "bfdverify --help" for its commands.
package main

import (
	"os"

	"bfdverify/internal/cli"
)

func main() { os.Exit(cli.Main()) }

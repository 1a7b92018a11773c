// Command readall reads every file of one folder and does nothing with it, as the
// floor for the time of a corpus. It prints how many files and bytes it read.
//
// Usage: readall FOLDER
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
)

func main() {
	entries, err := os.ReadDir(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	bytes := 0
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(os.Args[1], entry.Name()))
		if err != nil {
			log.Fatal(err)
		}
		bytes += len(data)
	}
	fmt.Println(len(entries), "files,", bytes, "bytes")
}

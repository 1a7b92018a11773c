//go:build unix

package batch

import (
	"os"
	"syscall"
)

// openFile spares the five system calls with which [os.Open] offers a file to
// the network poller. They take longer than reading a small model.
func openFile(path string) (*os.File, error) {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return os.Open(path) // which also tries again after a signal
	}
	return os.NewFile(uintptr(fd), path), nil
}

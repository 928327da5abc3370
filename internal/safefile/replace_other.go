//go:build !unix

package safefile

import (
	"io/fs"
	"os"
)

func replace(path string, data []byte, old fs.FileInfo) error {
	return replacePortably(path, data, old)
}

func keepOwner(*os.File, fs.FileInfo) {}

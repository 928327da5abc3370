//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"github.com/google/renameio/v2"
)

func replace(path string, data []byte, old fs.FileInfo) error {
	// Left to itself, renameio prefers the system's temporary folder, whose
	// group and security label the file would then carry.
	dir, err := folder(path)
	if err != nil {
		return err
	}
	temp, err := renameio.NewPendingFile(path, renameio.WithTempDir(dir), renameio.WithPermissions(createMode(old)))
	if errors.Is(err, syscall.ENAMETOOLONG) { // it lengthens the name by up to 20 bytes
		return replacePortably(path, data, old)
	}
	if err != nil {
		return err
	}
	defer temp.Cleanup() //nolint:errcheck // the failure before it is the one to report
	if err := fill(temp.File, data, old); err != nil {
		return err
	}
	return temp.CloseAtomicallyReplace()
}

// keepOwner does what it may: only the superuser can give a file away, but a
// member of its group can keep the group.
func keepOwner(f *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && f.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = f.Chown(-1, int(stat.Gid))
	}
}

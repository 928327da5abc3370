//go:build unix

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"github.com/google/renameio/v2"
)

// replace writes a temporary file and renames it to path. The argument old
// describes the file that is there, and is nil if there is none.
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

// keepOwner gives f the owner and the group of the old file, as far as it may.
// Only the superuser can give a file away, but a member of a group can keep that.
func keepOwner(f *os.File, old fs.FileInfo) {
	stat, ok := old.Sys().(*syscall.Stat_t)
	if !ok {
		return
	}
	if err := f.Chown(int(stat.Uid), int(stat.Gid)); err != nil {
		_ = f.Chown(-1, int(stat.Gid))
	}
}

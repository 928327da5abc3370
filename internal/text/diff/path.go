package diff

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Path spells a file's name for a diff that is applied in the working directory.
// It starts with "./", which "patch -p0" follows and "git apply" strips in place
// of its usual "a/". Neither takes a file outside the directory, so the name of
// such a file stays as it is.
func Path(name string) string {
	local := name
	if dir, err := os.Getwd(); err == nil && filepath.IsAbs(name) {
		local = strings.TrimPrefix(name, dir+string(filepath.Separator))
	}
	// After a symbolic link, cleaning ".." away would name another file.
	if !filepath.IsLocal(local) || slices.Contains(strings.Split(filepath.ToSlash(local), "/"), "..") {
		return filepath.ToSlash(name)
	}
	return "./" + filepath.ToSlash(filepath.Clean(local))
}

package walk

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// gitIgnored returns the files and folders under dir that git ignores. Git is
// asked, because the answer depends on its index and settings as well as on
// .gitignore files. Without git, or outside a repository, the set is empty.
func gitIgnored(ctx context.Context, dir ID) map[ID]bool {
	// A repository's core.fsmonitor names a command, which must not be run. Every
	// version of git takes the empty value to mean none.
	git := exec.CommandContext(ctx, "git", "-c", "core.fsmonitor=",
		"ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
	git.Dir = string(dir)
	git.Env = slices.DeleteFunc(os.Environ(), namesRepository)
	ignored := map[ID]bool{}
	list, err := git.Output()
	if err != nil {
		return ignored
	}
	for path := range strings.SplitSeq(string(list), "\x00") {
		ignored[dir.child(path)] = true
	}
	return ignored
}

// namesRepository reports whether a variable is one that git sets for a hook.
// Those hold only in the hook's own folder.
func namesRepository(variable string) bool {
	name, _, _ := strings.Cut(variable, "=")
	return slices.Contains([]string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX"}, name)
}

//go:build full

package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Helix has no batch mode, so the test types into it, in a tmux of its own.
func TestHelix(t *testing.T) {
	hx, tmux := findProgram(t, "ESOKIT_HELIX", "hx"), findProgram(t, "ESOKIT_TMUX", "tmux")
	home := newEditorHome(t)
	home.write(t, "helix/languages.toml", manual(t, "toml")[0])
	home.write(t, "helix/config.toml", manual(t, "toml")[1])
	terminal := func(t *testing.T, args ...string) string {
		return home.run(t, tmux, append([]string{"-S", "tmux.socket", "-f", os.DevNull}, args...)...)
	}
	terminal(t, "start-server", ";", "set-option", "-g", "exit-empty", "off")
	defer terminal(t, "kill-server")

	formatAndSave := func(t *testing.T, name string) {
		log := filepath.Join(t.TempDir(), "log")
		session := strings.TrimSpace(terminal(t, "new-session", "-d", "-P", hx, "-v", "--log", log, "--", name))
		defer terminal(t, "kill-session", "-t", session)
		screen := func() string { return terminal(t, "capture-pane", "-p", "-t", session) }
		await := func(what string, done func() bool) {
			for deadline := time.Now().Add(30 * time.Second); !done(); time.Sleep(20 * time.Millisecond) {
				if time.Now().After(deadline) {
					t.Fatalf("Helix shows no %s:\n%s", what, screen())
				}
			}
		}
		await("diagnostics", func() bool {
			text, _ := os.ReadFile(log) // it may not exist yet
			return strings.Contains(string(text), "textDocument/publishDiagnostics")
		})
		terminal(t, "send-keys", "-t", session, ":format", "Enter")
		await("change", func() bool { return strings.Contains(screen(), "[+]") })
		terminal(t, "send-keys", "-t", session, ":write", "Enter")
		await("save", func() bool { return strings.Contains(screen(), "written") })
	}
	home.write(t, "cr/.editorconfig", "[*]\nend_of_line = cr\n")
	home.checkSaving(t, formatAndSave,
		savedFile{"mixed.b", "+\r\n+\r\n.\n", "+\r\n+\r\n.\r\n"},
		savedFile{"mac.b", "+\r+  \r.\r", "+\r+\r.\r"},
		savedFile{"cr/a.b", "+\n.\n", "+\r.\r"})
}

package lsp

import (
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// A uri holds the parts of a document's name, with their escapes decoded.
type uri struct{ scheme, host, path string }

var uriParts = regexp.MustCompile(`^(?:([^:/?#]+):)?(?://([^/?#]*))?([^?#]*)`)

// parseURI accepts any text, because editors send names that [url.Parse] refuses,
// such as file://wsl%24/Ubuntu/a.b with its escape in the host.
func parseURI(text string) uri {
	parts := uriParts.FindStringSubmatch(text)
	return uri{strings.ToLower(parts[1]), unescape(parts[2]), unescape(parts[3])}
}

// unescape decodes the escapes of a text. A stray "%" shows that the text was
// never escaped, so it is returned as it is.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}

// filePath returns the file's path, or "" if the URI names no file that this machine
// can reach. It also knows Windows' forms, file:///C:/a.b and file://server/share/a.b.
func (u uri) filePath() string {
	if u.scheme != "file" {
		return ""
	}
	onDrive := strings.TrimPrefix(u.path, "/")
	onShare := "//" + u.host + u.path
	for _, path := range []string{onDrive, onShare} {
		if !strings.HasPrefix(path, "///") && filepath.VolumeName(path) != "" {
			return filepath.FromSlash(path)
		}
	}
	if !isThisMachine(u.host) {
		return ""
	}
	return filepath.FromSlash(u.path)
}

func isThisMachine(host string) bool {
	if host == "" || strings.EqualFold(host, "localhost") {
		return true
	}
	name, err := os.Hostname()
	return err == nil && strings.EqualFold(host, name)
}

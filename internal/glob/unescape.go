package glob

import "strings"

var escapes = strings.NewReplacer(`\\`, `\`, `\`, "")

// Unescape returns a name of LEF or DEF as people type it, without the
// backslashes that make the next character an ordinary one.
func Unescape(name string) string {
	if strings.IndexByte(name, '\\') < 0 {
		return name
	}
	return escapes.Replace(name)
}

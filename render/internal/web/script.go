package web

import (
	"embed"
	"regexp"
	"strings"
	"sync"
)

//go:embed script/*.js
var modules embed.FS

var (
	importLine = regexp.MustCompile(`(?m)^import \{.*\} from "\./(.+)";\r?\n`)
	exportWord = regexp.MustCompile(`(?m)^export `)
)

// script joins the modules of the page's script into one, each after those that
// it imports. So no two modules may declare the same name at their top level.
var script = sync.OnceValue(func() string {
	var joined strings.Builder
	seen := map[string]bool{}
	var add func(name string)
	add = func(name string) {
		if seen[name] {
			return
		}
		seen[name] = true
		text, err := modules.ReadFile("script/" + name)
		if err != nil {
			panic(err) // the files are embedded, so every test would fail
		}
		for _, imported := range importLine.FindAllSubmatch(text, -1) {
			add(string(imported[1]))
		}
		joined.Write(exportWord.ReplaceAll(importLine.ReplaceAll(text, nil), nil))
	}
	add("main.js")
	// A browser hashes the script with plain line ends, whatever the checkout has.
	return strings.ReplaceAll(joined.String(), "\r", "")
})

package scan

import "bytes"

const (
	// maxAliasDepth is how deeply one alias may use another.
	maxAliasDepth = 32
	// maxAliasGrowth is how many bytes aliases may add to a file, beyond ten times its size.
	maxAliasGrowth = 1 << 20
)

// ExpandAliases returns a text without its &ALIAS statements, and with the words
// of each in place of its name. Every other word keeps its line.
func ExpandAliases(file string, text []byte) ([]byte, error) {
	if !hasAlias(text) {
		return text, nil
	}
	x := expander{Scanner: New(file, text), aliases: map[string][][]byte{}, room: maxAliasGrowth + 10*len(text)}
	copied := 0
	for x.Peek() != 0 {
		start, line := x.Pos, x.Line
		switch {
		case x.AcceptWord("HISTORY"):
			x.Through(";")
		case x.AcceptWord("&ALIAS"):
			x.define()
			x.out = append(append(x.out, x.Data[copied:start]...), bytes.Repeat([]byte("\n"), int(x.Line-line))...)
			copied = x.Pos
		default:
			if word := x.Word(); x.aliases[string(word)] != nil {
				x.out, copied = append(x.out, x.Data[copied:start]...), x.Pos
				x.expand(word, 0)
			}
		}
	}
	return append(x.out, x.Data[copied:]...), x.Err
}

func hasAlias(text []byte) bool {
	for {
		i := bytes.IndexByte(text, '&')
		if i < 0 {
			return false
		}
		if s := (Scanner{Data: text[i:]}); s.At("&ALIAS") {
			return true
		}
		text = text[i+1:]
	}
}

type expander struct {
	Scanner
	aliases map[string][][]byte
	out     []byte
	// room is the number of bytes that aliases may still expand to.
	room int
}

// define reads an alias from just past its keyword.
func (x *expander) define() {
	name := x.Name()
	if !bytes.HasPrefix(name, []byte("&&")) {
		x.Reject(name, `the name of an alias, which begins with "&&"`)
	}
	x.Expect('=')
	words := [][]byte{}
	for x.Until("&ENDALIAS") {
		words = append(words, x.Word())
	}
	x.aliases[string(name)] = words
}

func (x *expander) expand(word []byte, depth int) {
	words := x.aliases[string(word)]
	if x.room -= len(word) + 1; x.room < 0 || depth > maxAliasDepth {
		x.Fail("the alias %.40s uses itself, or expands to too much text", word)
	} else if words == nil {
		x.out = append(append(x.out, bytes.ReplaceAll(word, []byte("\n"), []byte(" "))...), ' ')
	}
	for _, inner := range words {
		if x.Err == nil {
			x.expand(inner, depth+1)
		}
	}
}

// Package latex writes the table of a suite as a LaTeX tabular that needs no package.
package latex

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/keepout-eda/keepout/check"
	"github.com/keepout-eda/keepout/internal/escape"
	"github.com/keepout-eda/keepout/render/internal/review"
)

// Write writes the table, and then as comments what sums it up or qualifies it.
func Write(w io.Writer, result *check.Result) error {
	table, facts := review.Overview(result)
	rows := slices.Collect(table.Rows)
	alignment, header := make([]byte, len(table.Header)), make([]review.Cell, len(table.Header))
	for i, name := range table.Header {
		alignment[i], header[i] = 'l', review.Text(name)
		if slices.ContainsFunc(rows, func(row []review.Cell) bool { return row[i].Numeric }) {
			alignment[i] = 'r'
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "\\begin{tabular}{%s}\n\\hline\n%s\\hline\n", alignment, line(header))
	for _, row := range rows {
		fmt.Fprint(out, line(row))
	}
	fmt.Fprint(out, "\\hline\n\\end{tabular}\n")
	fmt.Fprintln(out, "%", escape.Text(review.Join("; ", review.SuiteOutcome(result), review.SuiteUnchecked(result))))
	for _, fact := range slices.Concat(facts, review.SuiteCaveats(result)) {
		for _, text := range fact.Lines {
			fmt.Fprintln(out, "%", escape.Text(fact.Label+": "+text))
		}
	}
	return out.Flush()
}

// plain keeps each character of a name from acting as a command or joining a ligature.
var plain = strings.NewReplacer(
	`\`, `\textbackslash{}`, `{`, `\{`, `}`, `\}`, `$`, `\$`, `&`, `\&`, `#`, `\#`, `%`, `\%`, `_`, `\_`,
	`~`, `\textasciitilde{}`, `^`, `\textasciicircum{}`, `<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
	`[`, `{[}`, `*`, `{*}`, `--`, `-{}-{}`, "`", `\textasciigrave{}`, `'`, `\textquotesingle{}`, `"`, `\texttt{"}`,
)

// foreign matches the characters that pdfLaTeX may have no glyph for, and then stops at.
var foreign = regexp.MustCompile(`[^ -~µÀ-ÏÑ-Ýß-ïñ-ýÿ]`)

// escaped writes a foreign character as itself for XeLaTeX and LuaLaTeX, and else as its code.
func escaped(text string) string {
	return foreign.ReplaceAllStringFunc(plain.Replace(escape.Text(text)), func(char string) string {
		code, _ := utf8.DecodeRuneInString(char)
		return fmt.Sprintf(`{\ifdefined\Umathcode %s\else(%U)\fi}`, char, code)
	})
}

func line(cells []review.Cell) string {
	texts := make([]string, len(cells))
	for i, cell := range cells {
		if texts[i] = escaped(cell.Text); cell.Numeric {
			texts[i] = strings.ReplaceAll(texts[i], "-", "$-$")
		}
	}
	return strings.Join(texts, " & ") + " \\\\\n"
}

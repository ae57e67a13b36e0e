package formats

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"github.com/keepout-eda/keepout/formats/internal/csv"
	"github.com/keepout-eda/keepout/formats/internal/steinlib"
	"github.com/keepout-eda/keepout/formats/internal/syntax"
	"github.com/keepout-eda/keepout/formats/internal/tsplib"
)

const noKnownFormat = "its content is in no format that keepout reads"

// proseExtensions mark files that may quote a table and are none.
var proseExtensions = []Format{"md", "rst", "html", "json", "xml", "svg", "lyrdb", "log", "rpt", "py", "sh", "tcl", "v"}

// extension returns the extension of a file's name, in lower case and without ".gz".
func extension(name string) Format {
	name = strings.TrimSuffix(strings.ToLower(name), ".gz")
	return Format(strings.TrimPrefix(filepath.Ext(name), "."))
}

// head is a text at its first line with words, and its file's extension.
type head struct {
	syntax.Lines
	ext Format
}

// detect tells the format of text from its first lines, then from its extension.
// Text of no other format is tried as a table.
func detect(text []byte, ext Format) Format {
	for _, row := range known {
		h := head{syntax.Lines{Rest: text}, ext}
		if h.NextWords(); row.opens != nil && row.opens(h) {
			return row.name
		}
	}
	for _, row := range known {
		if slices.Contains(row.byExtension, ext) {
			return row.name
		}
	}
	return CSV
}

// startsWith tests for a first line of a keyword and a number, with that many words unless 0.
func startsWith(keyword string, words int) func(head) bool {
	return func(h head) bool { return h.Is(0, keyword) && h.Numeric(1) && (words == 0 || h.Len() == words) }
}

func opensEscapeGraph(h head) bool { return startsWith("T", 4)(h) || startsWith("N", 4)(h) }

func opensTSPLIB(h head) bool { return tsplib.FirstSection(h.Lines) != "" }

func opensTour(h head) bool { return tsplib.FirstSection(h.Lines) == "TOUR_SECTION" }

func namedLikeProse(h head) bool { return slices.Contains(proseExtensions, h.ext) }

func opensTable(h head) bool { return csv.IsHeader(h.From(0)) }

func opensBenchmark(h head) bool {
	return h.Len() <= 2 && h.Numeric(0) && h.ext != OST && (!isTable(h.ext) || hasRectangles(h.Lines))
}

func isTable(ext Format) bool { return ext == CSV || ext == "tsv" }

// hasRectangles reports whether a line of four numbers follows lines of fewer.
func hasRectangles(lines syntax.Lines) bool {
	for lines.Len() <= 2 && lines.Numeric(0) {
		lines.NextWords()
	}
	return lines.Len() == 4 && lines.Numeric(0)
}

// opensSections is true of every format that is made of SECTION blocks.
func opensSections(h head) bool {
	return steinlib.Opens(&h.Lines) && (!h.Is(0, "SECTION") || !isTable(h.ext) || h.Is(1, "Graph"))
}

func opensPACE(h head) bool { return opensSections(h) && h.Is(1, "Graph") && h.ext != STP }

func opensDIMACSSolution(h head) bool {
	for more := opensSections(h); more && (!h.Is(0, "SECTION") || !h.Is(1, "Graph")); more = h.NextWords() {
		if h.Is(0, "SECTION") && (h.Is(1, "Solutions") || h.Is(1, "Run") || h.Is(1, "Finalsolution")) {
			return true
		}
	}
	return false
}

// The statements that only one of LEF and DEF has at its top, before any that both have.
var (
	defKeywords = strings.Fields("DESIGN DIEAREA ROW TRACKS COMPONENTS PINS BLOCKAGES NETS SPECIALNETS VIAS DISTANCE")
	lefKeywords = strings.Fields("LAYER MACRO SITE VIA VIARULE MANUFACTURINGGRID DATABASE LIBRARY")
	// eitherKeywords open both.
	eitherKeywords = strings.Fields("VERSION NAMESCASESENSITIVE DIVIDERCHAR BUSBITCHARS UNITS PROPERTYDEFINITIONS " +
		"NOWIREEXTENSIONATPIN USEMINSPACING CLEARANCEMEASURE FIXEDMASK TECHNOLOGY HISTORY")
)

func opensStatementsOf(f Format) func(head) bool {
	return func(h head) bool { return detectStatements(h.Lines) == f }
}

// detectStatements returns DEF or LEF for text whose first statements are
// theirs, and "" for any other.
func detectStatements(lines syntax.Lines) Format {
	first := strings.ToUpper(string(lines.Word(0)))
	if !slices.Contains(slices.Concat(defKeywords, lefKeywords, eitherKeywords), first) {
		return ""
	}
	var found Format
	ended := false // by a lone semicolon, as no title above a table is
	for n := 0; n < 100 && lines.Len() > 0 && (found == "" || !ended); n++ {
		for i := range lines.Len() {
			word := string(bytes.ToUpper(lines.Word(i)))
			ended = ended || word == ";" && (i == lines.Len()-1 || first == "VERSION")
			if found == "" && slices.Contains(defKeywords, word) {
				found = DEF
			} else if found == "" && slices.Contains(lefKeywords, word) {
				found = LEF
			}
		}
		lines.NextWords()
	}
	if !ended {
		return ""
	}
	return found
}

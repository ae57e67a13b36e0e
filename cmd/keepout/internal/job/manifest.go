package job

import (
	"encoding/csv"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/keepout-eda/keepout/internal/escape"
)

const (
	manifestName   = "manifest.csv"
	manifestHeader = "input,input_sha256,output,output_sha256,status,nets,pins,obstacles,wires,vias,instances,nodes,edges,losses,error"
)

// isManifest reports whether a file is the manifest of an earlier job.
func isManifest(path string) bool {
	return filepath.Base(path) == manifestName && startsWith(path, "input,input_sha256,")
}

// writeManifest lists each file of the output folder, and each input that gave none.
func (r *run) writeManifest(items []*item) error {
	rows := [][]string{strings.Split(manifestHeader, ",")}
	for _, it := range items {
		rows = append(rows, r.manifestRows(it)...)
	}
	for _, s := range r.Result.Skipped {
		row := make([]string, len(rows[0]))
		row[0], row[4], row[len(row)-1] = escape.Cell(s.File), "skipped", escape.Cell(s.Reason)
		rows = append(rows, row)
	}
	path := filepath.Join(r.plan.folder, manifestName)
	if err := r.plan.claim(path); err != nil {
		return err
	}
	if _, err := r.writeFile(path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) }); err != nil {
		return err
	}
	r.Written = append(r.Written, path)
	return nil
}

func (r *run) manifestRows(it *item) (rows [][]string) {
	report, c := it.report, it.report.Counts
	files, status, checksum := it.written, "written", ""
	if report.Error != "" {
		files, status = []written{{}}, "failed"
	} else if r.Writing.Verify {
		status = "verified"
	}
	if len(report.Inputs) > 0 {
		checksum = report.Inputs[0].SHA256
	}
	for _, f := range files {
		if f.path != "" {
			f.path = relative(absolute(r.plan.folder), f.path)
		}
		row := []string{escape.Cell(report.File), checksum, escape.Cell(f.path), f.sha256, status}
		for _, n := range []int{c.Nets, c.Pins, c.Obstacles, c.Wires, c.Vias, c.Instances, c.Nodes, c.Edges} {
			row = append(row, strconv.Itoa(n))
		}
		rows = append(rows, append(row, escape.Cell(strings.Join(report.Losses, "; ")), escape.Cell(report.Error)))
	}
	return rows
}

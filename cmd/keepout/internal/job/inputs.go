package job

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/keepout-eda/keepout/check"
)

// input is a file that may hold designs.
type input struct {
	path string
	// shown is the file in reports: the argument, or the path within its folder.
	shown string
	// key is the path below the folder that holds all inputs, and name the path
	// of its output in a folder, less the extension.
	key, name string
	// inFolder makes a file that holds no design a skip, not an error.
	inFolder bool
}

const stdinArg = "-"

var errStdinTwice = errors.New("standard input (-) can be read only once")

// findInputs expands the folders among args. It leaves out the folder that the
// job writes to, if that lies inside one of them.
func findInputs(args []string, outDir string) (inputs []input, skipped []check.Skipped, err error) {
	root, readsStdin := commonFolder(args), false
	for _, arg := range args {
		if arg == stdinArg {
			if readsStdin {
				return nil, nil, errStdinTwice
			}
			inputs, readsStdin = append(inputs, input{path: arg, shown: arg, key: "stdin"}), true
			continue
		}
		if !isFolder(arg) {
			inputs = append(inputs, input{path: arg, shown: arg, key: relative(root, arg)})
			continue
		}
		err = walk(arg, outDir, func(path, whyNot string) {
			key := relative(root, path)
			if whyNot != "" {
				skipped = append(skipped, check.Skipped{File: key, Reason: whyNot})
			} else {
				inputs = append(inputs, input{path: path, shown: key, key: key, inFolder: true})
			}
		})
		if err != nil {
			return nil, nil, err
		}
	}
	return inputs, skipped, nil
}

// walk visits what is below a folder in the order of its names, each with the
// reason not to read it, if there is one.
func walk(folder, outDir string, visit func(path, whyNot string)) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return fmt.Errorf("cannot list a folder: %w", err)
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		info, err := os.Stat(path)
		switch {
		case strings.HasPrefix(entry.Name(), "."):
			visit(path, "hidden")
		case err != nil:
			visit(path, "")
		case info.IsDir() && entry.Type()&fs.ModeSymlink != 0:
			visit(path, "a link to a folder, which is not followed")
		case info.IsDir() && sameFile(path, outDir):
			visit(path, "the output folder")
		case info.IsDir():
			// Reading it then fails with the cause, and the rest goes on.
			if walk(path, outDir, visit) != nil {
				visit(path, "")
			}
		case !info.Mode().IsRegular():
			visit(path, "not a regular file")
		case isManifest(path):
			visit(path, "a manifest")
		default:
			visit(path, "")
		}
	}
	return nil
}

// commonFolder returns the deepest folder that holds all of args.
func commonFolder(args []string) string {
	root := ""
	for _, arg := range args {
		if arg == stdinArg {
			continue
		}
		folder := absolute(arg)
		if !isFolder(arg) {
			folder = filepath.Dir(folder)
		}
		if root == "" {
			root = folder
		}
		for root != filepath.Dir(root) && !within(root, folder) {
			root = filepath.Dir(root)
		}
	}
	return root
}

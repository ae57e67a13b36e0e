package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// The titles under which a command's help lists its flags, in this order.
const (
	inputTitle    = "Input"
	instanceTitle = "The instance"
	repairTitle   = "Repair"
	routingTitle  = "Routing"
	pathTitle     = "Two-pin nets"
	skeletonTitle = "Skeletons"
	ruleTitle     = "Rules"
	reviewTitle   = "Review"
	outputTitle   = "Output"
	designTitle   = "Writing designs"
	pictureTitle  = "Pictures"
	generalTitle  = "General"
)

var flagTitles = []string{
	inputTitle, instanceTitle, repairTitle, routingTitle, pathTitle, skeletonTitle,
	ruleTitle, reviewTitle, outputTitle, designTitle, pictureTitle, generalTitle,
}

// titleKey is the annotation that holds a flag's title.
const titleKey = "title"

// helpWidth is the column at which the help of a flag wraps.
const helpWidth = 100

// under lists the flags that were added since its last call under a title.
func (f *flagSet) under(title string) {
	f.VisitAll(func(flag *pflag.Flag) {
		if flag.Annotations[titleKey] == nil {
			cobra.CheckErr(f.SetAnnotation(flag.Name, titleKey, []string{title}))
		}
	})
}

// groupHelp makes the help of root, and of all below it, list flags under their titles.
func groupHelp(root *cobra.Command) {
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
	const plain = "Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}"
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), plain, "{{groupedFlags .LocalFlags}}", 1))
}

func groupedFlags(all *pflag.FlagSet) string {
	var groups []string
	for _, title := range flagTitles {
		group := pflag.NewFlagSet(title, pflag.ContinueOnError)
		group.SortFlags = false
		all.VisitAll(func(flag *pflag.Flag) {
			// Only cobra's own flags have no title.
			if has := flag.Annotations[titleKey]; slices.Contains(has, title) || has == nil && title == generalTitle {
				group.AddFlag(flag)
			}
		})
		if group.HasFlags() {
			groups = append(groups, fmt.Sprintf("%s:\n%s", title, strings.TrimRight(group.FlagUsagesWrapped(helpWidth), "\n")))
		}
	}
	return strings.Join(groups, "\n\n")
}

// The groups in which the program's help lists its commands.
var (
	chipGroup  = &cobra.Group{ID: "chip", Title: "Check and repair:"}
	routeGroup = &cobra.Group{ID: "route", Title: "Route:"}
	fileGroup  = &cobra.Group{ID: "file", Title: "Convert and show:"}
)

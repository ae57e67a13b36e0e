package main

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"
)

func TestHelpListsEveryFlagUnderATitle(t *testing.T) {
	var visit func(c *cobra.Command)
	visit = func(c *cobra.Command) {
		var help bytes.Buffer
		args := append(strings.Fields(c.CommandPath())[1:], "--help")
		require.Zero(t, (&app{stdout: &help, stderr: io.Discard}).run(t.Context(), args))
		require.NotContains(t, help.String(), "\nFlags:", c.CommandPath())
		c.Flags().VisitAll(func(flag *pflag.Flag) {
			require.NotNil(t, flag.Annotations[titleKey], "%s --%s", c.CommandPath(), flag.Name)
			require.Regexp(t, `(?m)^  (-., |    )--`+flag.Name+` `, help.String(), c.CommandPath())
		})
		for _, below := range c.Commands() {
			if below.Name() != "completion" {
				visit(below)
			}
		}
	}
	visit((&app{}).rootCommand())
}

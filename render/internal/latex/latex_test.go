package latex

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOnlyCharactersThatEveryEngineHasStandBare(t *testing.T) {
	require.Equal(t, `é\_µ{\ifdefined\Umathcode Ω\else(U+03A9)\fi}!\textasciigrave{}`, escaped("é_µΩ!`"))
}

// Package decimal reads decimal numbers exactly and puts them on a grid. No
// number passes through a float.
//
// Start at [Number], then [Ruler].
package decimal

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
)

const (
	// MaxMagnitude is the largest magnitude of a number, in units.
	MaxMagnitude = 100_000_000_000_000
	// maxDigits is the number of significant digits that an int64 holds.
	maxDigits = 18
	// maxExponent is past any exponent that leaves a number in range.
	maxExponent = 1 << 20
)

// ErrRange is wrapped by the error for a number beyond MaxMagnitude.
var ErrRange = errors.New("want a magnitude of at most 10^14")

// Number is a decimal of up to 18 significant digits. The zero Number is 0.
type Number struct {
	// The value is digits / 10^places, with as few places as will do.
	digits int64
	places int32
	// cut says that further digits were dropped.
	cut bool
}

// Parse reads a number such as "12", "-.7" or "1.5E+3".
func Parse[T string | []byte](text T) (Number, error) {
	n, end := mantissa(text)
	if end > 0 && end < len(text) {
		exponent, ok := exponentOf(text[end:])
		if n.places -= exponent; !ok {
			end = 0
		}
	}
	if end == 0 {
		return Number{}, fmt.Errorf("found %.40q, want a number", text)
	}
	if n.digits == 0 {
		return Number{}, nil
	}
	for ; n.places > 0 && n.digits%10 == 0; n.places-- {
		n.digits /= 10
	}
	for ; n.places < 0 && n.digits <= MaxMagnitude; n.places++ {
		n.digits *= 10
	}
	if n.places < 0 || n.ceiling() > MaxMagnitude {
		return Number{}, fmt.Errorf("found %.40q, %w", text, ErrRange)
	}
	if text[0] == '-' {
		n.digits = -n.digits
	}
	return n, nil
}

// Valid reports whether text is written as a number, in range or not.
func Valid[T string | []byte](text T) bool {
	_, end := mantissa(text)
	if end == 0 || end == len(text) {
		return end > 0
	}
	_, ok := exponentOf(text[end:])
	return ok
}

// mantissa reads the magnitude before any exponent, and returns where it ends,
// or 0 if it has no digit.
func mantissa[T string | []byte](text T) (n Number, end int) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		end++
	}
	var point, seen bool
	for ; end < len(text); end++ {
		digit := text[end] - '0'
		if text[end] == '.' && !point {
			point = true
			continue
		}
		if digit > 9 {
			break
		}
		seen = true
		if n.digits < powers[maxDigits-1] {
			n.digits = n.digits*10 + int64(digit)
		} else {
			n.places--
			n.cut = n.cut || digit != 0
		}
		if point {
			n.places++
		}
	}
	if !seen {
		return Number{}, 0
	}
	return n, end
}

// exponentOf reads text such as "e-7".
func exponentOf[T string | []byte](text T) (exponent int32, ok bool) {
	if len(text) < 2 || text[0]|0x20 != 'e' {
		return 0, false
	}
	start := 1
	if text[1] == '-' || text[1] == '+' {
		start++
	}
	for i := start; i < len(text); i++ {
		if text[i]-'0' > 9 {
			return 0, false
		}
		exponent = min(exponent*10+int32(text[i]-'0'), maxExponent)
	}
	if text[1] == '-' {
		exponent = -exponent
	}
	return exponent, start < len(text)
}

// Sign returns -1, 0 or 1.
func (n Number) Sign() int { return int(max(-1, min(n.digits, 1))) }

// Int returns n as an integer, and false if it has a fraction.
func (n Number) Int() (int64, bool) { return n.digits, n.places == 0 }

// Scaled returns n times 10^places, rounded half away from zero, and whether
// that is exact. Places is from 0 to 18. Past the range of int64 it gives that
// range's end.
func (n Number) Scaled(places int) (v int64, exact bool) {
	n = n.round(int32(places))
	factor := powers[places-int(n.places)]
	if max(n.digits, -n.digits) > math.MaxInt64/factor {
		return int64(n.Sign()) * math.MaxInt64, true
	}
	return n.digits * factor, !n.cut
}

// Plain writes a number with no exponent. It keeps the trailing zeros of the
// fraction, since they say how far the number was rounded.
func Plain(text string) (string, error) {
	n, end := mantissa(text)
	if !Valid(text) {
		return "", fmt.Errorf("found %.40q, want a number", text)
	}
	exponent, _ := exponentOf(text[end:])
	if len(text) > 100 || exponent < -100 || exponent > 100 {
		return "", fmt.Errorf("found %.40q, want a number of at most 100 digits", text)
	}
	value, _ := new(big.Rat).SetString(strings.TrimPrefix(text, "+"))
	return value.FloatString(int(max(n.places-exponent, 0))), nil
}

// ceiling returns the magnitude of n, rounded up to an integer.
func (n Number) ceiling() int64 {
	size := max(n.digits, -n.digits)
	if n.places == 0 {
		return size
	}
	return size/powers[min(n.places, maxDigits)] + 1
}

// round returns n with at most the given places, halves going away from zero.
func (n Number) round(places int32) Number {
	if n.places <= places {
		return n
	}
	if n.places-places > maxDigits {
		return Number{cut: true}
	}
	unit := powers[n.places-places]
	n = Number{(n.digits + int64(n.Sign())*(unit/2)) / unit, places, true}
	for ; n.places > 0 && n.digits%10 == 0; n.places-- {
		n.digits /= 10
	}
	return n
}

var powers = [maxDigits + 1]int64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

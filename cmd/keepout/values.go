package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/keepout-eda/keepout/cmd/keepout/internal/job"
	"github.com/keepout-eda/keepout/internal/decimal"
	"github.com/keepout-eda/keepout/render"
)

// choice is a flag's value that is one of a few words.
type choice[T ~string] struct {
	target  *T
	choices []T
}

func (c *choice[T]) words() []string {
	words := make([]string, len(c.choices))
	for i, w := range c.choices {
		words[i] = string(w)
	}
	return words
}

func (c *choice[T]) String() string { return string(*c.target) }
func (c *choice[T]) Type() string   { return strings.Join(c.words(), "|") }

func (c *choice[T]) Set(text string) error {
	i := slices.IndexFunc(c.choices, func(w T) bool { return strings.EqualFold(string(w), text) })
	if i < 0 {
		return fmt.Errorf("want one of %s", strings.Join(c.words(), ", "))
	}
	*c.target = c.choices[i]
	return nil
}

// parsed is a flag's value that a function checks and stores.
type parsed struct {
	given []string
	set   func(string) error
}

func (p *parsed) String() string     { return strings.Join(p.given, ",") }
func (p *parsed) Type() string       { return "value" }
func (p *parsed) GetSlice() []string { return p.given }

func (p *parsed) Set(text string) error {
	p.given = append(p.given, text)
	return p.set(text)
}

func decimalValue(target *string) *parsed {
	return &parsed{set: func(text string) error {
		*target = text
		_, err := decimal.Parse(text)
		return err
	}}
}

func distanceValue(target *string) *parsed {
	return &parsed{set: func(text string) error {
		*target = text
		n, err := decimal.Parse(text)
		if err == nil && n.Sign() < 0 {
			err = errors.New("want a distance, which is not negative")
		}
		return err
	}}
}

func countValue(store func(int)) *parsed {
	return &parsed{set: func(text string) error {
		n, err := strconv.Atoi(text)
		if store(n); err != nil || n < 0 {
			return errors.New("want a whole number from 0")
		}
		return nil
	}}
}

// positiveValue refuses 0, which the target would take for its default.
func positiveValue[T int | int64](target *T) *parsed {
	return &parsed{set: func(text string) error {
		n, err := strconv.ParseInt(text, 10, 0)
		if *target = T(n); err != nil || n < 1 {
			return errors.New("want a whole number from 1")
		}
		return nil
	}}
}

// durationValue takes a bare number for seconds.
func durationValue(target *time.Duration) *parsed {
	return &parsed{set: func(text string) (err error) {
		if decimal.Valid(text) {
			text += "s"
		}
		if *target, err = time.ParseDuration(text); err != nil || *target <= 0 {
			return errors.New("want a time above 0, such as 30s or 2m")
		}
		return nil
	}}
}

func windowValue(target **[4]float64) *parsed {
	return &parsed{set: func(text string) error {
		wrong := errors.New("want the corners x1,y1,x2,y2 of an area")
		fields := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' })
		var v [4]float64
		if len(fields) != len(v) {
			return wrong
		}
		for i, field := range fields {
			var err error
			if v[i], err = strconv.ParseFloat(field, 64); err != nil || math.IsNaN(v[i]) || math.IsInf(v[i], 0) {
				return wrong
			}
		}
		if v[0] == v[2] || v[1] == v[3] {
			return wrong
		}
		*target = &[4]float64{min(v[0], v[2]), min(v[1], v[3]), max(v[0], v[2]), max(v[1], v[3])}
		return nil
	}}
}

func sizeValue(target *render.Size) *parsed {
	return &parsed{set: func(text string) error {
		var sides [2]int
		fields := strings.Split(strings.ReplaceAll(strings.ToLower(text), ",", "x"), "x")
		for i, field := range fields {
			n, err := strconv.Atoi(field)
			if err != nil || n < 1 || i >= len(sides) {
				return errors.New("want pixels, such as 2000 or 1600x900")
			}
			sides[i] = n
		}
		*target = render.Size{Width: sides[0], Height: sides[1]}
		return nil
	}}
}

func solversValue(target *[]job.Solver) *parsed {
	return &parsed{set: func(text string) error {
		name, folder, _ := strings.Cut(text, "=")
		if name == "" || folder == "" {
			return errors.New("want NAME=DIR")
		}
		if slices.ContainsFunc(*target, func(s job.Solver) bool { return s.Name == name }) {
			return fmt.Errorf("there is a solver named %s already", name)
		}
		*target = append(*target, job.Solver{Name: name, Folder: folder})
		return nil
	}}
}

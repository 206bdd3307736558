// Package config reads what a user asks of grh: targets, and settings from a
// TOML file, GRH_* variables and flags. Everything is validated here, once.
//
// The API is [ParseTargets], [Load] with the functions that define its flags,
// and [Lines]. The words of an error are no part of it; [ErrInput] is.
package config

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// ErrInput is matched by every error of this package. The fault is in what the
// user gave, and the process should exit with 2.
var ErrInput = errors.New("bad input")

// inputError matches ErrInput but keeps its own words.
type inputError struct{ error }

func (e inputError) Unwrap() []error { return []error{ErrInput, e.error} }

func refuse(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// quote makes foreign text safe and short enough for a message.
func quote(text string) string {
	const longest = 60
	if len(text) > longest {
		return strconv.Quote(strings.ToValidUTF8(text[:longest], "")) + "…"
	}
	return strconv.Quote(text)
}

// suggest names the known word that word was probably meant to be or, if none
// is close, all of them.
func suggest(word string, known []string) string {
	word = strings.ToLower(word[:min(len(word), 100)])
	best, least := "", 3
	for _, candidate := range known {
		lower := strings.ToLower(candidate)
		distance := levenshtein.ComputeDistance(word, lower)
		if len(word) >= 3 && (strings.HasPrefix(lower, word) || strings.HasPrefix(word, lower)) {
			distance = min(distance, 2)
		}
		if distance < least {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return "use one of " + strings.Join(known, ", ")
	}
	return "did you mean " + best + "?"
}

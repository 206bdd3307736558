package main

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// questions are the columns that say what was asked. Every other is an answer, and is forged.
var questions = []string{"label", "modulus", "from", "height", "t", "sigma", "derivative", "at", "status"}

// A forgery is a table that the judge must not confirm.
type forgery struct {
	what    string
	verdict int
	rows    table
	flags   []string
}

func (t *trial) tamper(ctx context.Context, rows table, flags []string) error {
	header, row := rows[0], t.fullRow(rows[1:])
	forgeries := append(wrongAnswers(header, row), unproved(header, row)...)
	if slices.Contains(flags, "--height") {
		forgeries = append(forgeries, incomplete(rows, flags)...)
	} else {
		for i := range forgeries {
			forgeries[i].flags = flags
		}
	}
	for _, f := range forgeries {
		if err := t.expect(ctx, f.verdict, f.rows, f.flags); err != nil {
			return fmt.Errorf("%s: %w", f.what, err)
		}
		t.forgeries++
	}
	return nil
}

// fullRow picks one of the rows with the fewest empty cells.
func (t *trial) fullRow(rows table) []string {
	empty := func(row []string) int {
		return len(row) - len(slices.DeleteFunc(slices.Clone(row), func(cell string) bool { return cell == "" }))
	}
	rows = slices.Clone(rows)
	t.random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return slices.MinFunc(rows, func(a, b []string) int { return empty(a) - empty(b) })
}

// wrongAnswers moves each interval just clear of itself, both ways, and changes the last digit of each other answer.
func wrongAnswers(header, row []string) (forgeries []forgery) {
	for i, column := range header {
		name, isLower := strings.CutSuffix(column, "lower")
		switch {
		case row[i] == "" || slices.Contains(questions, column) || strings.HasSuffix(column, "upper"):
		case isLower:
			j := slices.Index(header, name+"upper")
			for _, direction := range []int64{-1, 1} {
				forged := slices.Clone(row)
				forged[i], forged[j] = moved(row[i], row[j], direction)
				forgeries = append(forgeries, forgery{what: column + " moved", verdict: refuted, rows: table{header, forged}})
			}
		default:
			forged := slices.Clone(row)
			forged[i] = changed(row[i])
			forgeries = append(forgeries, forgery{what: column + " changed", verdict: refuted, rows: table{header, forged}})
		}
	}
	return forgeries
}

// moved shifts an interval by its width and one unit of its last decimal.
func moved(lower, upper string, direction int64) (string, string) {
	_, lowerDecimals, _ := strings.Cut(lower, ".")
	_, upperDecimals, _ := strings.Cut(upper, ".")
	decimals := max(len(lowerDecimals), len(upperDecimals))
	low, _ := new(big.Rat).SetString(lower) // the judge has confirmed both
	high, _ := new(big.Rat).SetString(upper)
	shift, _ := new(big.Rat).SetString(fmt.Sprintf("1e-%d", decimals))
	shift.Add(shift, high).Sub(shift, low).Mul(shift, big.NewRat(direction, 1))
	return low.Add(low, shift).FloatString(decimals), high.Add(high, shift).FloatString(decimals)
}

// changed takes the last digit to a neighbour, but never to 1: one character may be a label's row.
func changed(cell string) string {
	last := cell[len(cell)-1]
	switch {
	case last == '0':
		last = '2'
	case last < '9':
		last++
	default:
		last = '8'
	}
	return cell[:len(cell)-1] + string(last)
}

// unproved gives rows that claim something that the judge does not check, or nothing.
func unproved(header, row []string) []forgery {
	forgeries := []forgery{{
		what: "an unknown column", verdict: undecided,
		rows: table{append(slices.Clone(header), "novelty"), append(slices.Clone(row), "7")},
	}, {
		what: "a row cut short", verdict: badInput, rows: table{header, row[:len(row)-1]},
	}, {
		what: "no row", verdict: badInput, rows: table{header},
	}}
	if i := slices.Index(header, "status"); i >= 0 {
		forged := slices.Clone(row)
		forged[i] = "unresolved"
		forgeries = append(forgeries, forgery{what: "an unresolved row", verdict: undecided, rows: table{header, forged}})
	}
	return forgeries
}

// incomplete drops the first, a middle or the last zero of a list.
func incomplete(rows table, flags []string) (forgeries []forgery) {
	if len(rows) < 3 {
		return nil
	}
	for _, i := range []int{1, (len(rows) + 1) / 2, len(rows) - 1} {
		forgeries = append(forgeries, forgery{
			what: fmt.Sprint("row ", i, " dropped"), verdict: refuted, rows: slices.Delete(slices.Clone(rows), i, i+1), flags: flags,
		})
	}
	return forgeries
}

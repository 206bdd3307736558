package config

import (
	"math/big"
	"strings"
	"time"

	"github.com/grh/grh/numerics"
)

// Settings holds the validated settings of one command. Each field has the
// name of its flag. Those whose flag the command lacks keep their defaults.
type Settings struct {
	Format          string // "table", "json" or "csv"
	Midpoints       bool
	Workers         int
	Memory          int64 // bytes, for the whole process
	State           string
	NoState         bool
	CheckpointEvery time.Duration
	Quiet           bool
	LogFormat       string // "text" or "json"
	Listen          string // host:port, or empty

	Height         Height
	From           numerics.Decimal
	Indices        Indices          // of first, or of index
	T              numerics.Decimal // the last ordinate named; [Settings.Points] has all
	Derivative     int
	At             []int64
	Digits         int
	PerCharacter   bool
	Residues       bool
	Gaps           bool
	Algorithm      numerics.Algorithm
	Shard          Shard
	Slice          Slice
	Sample         int
	Seed           uint64
	LastDerivative int    // of a range that starts at Derivative, or else 0
	LogDerivative  [2]int // the first order and the last, or zeros
	Deflate        bool
	Imprimitive    bool

	points, ordinates []segment
	step              *big.Rat

	given map[string]bool
}

// Given reports whether the user set the named setting, in any way.
func (s Settings) Given(name string) bool { return s.given[name] }

// A setting is one flag, which is also a key of the file and a variable.
type setting struct {
	name    string
	arg     string // what help calls the value; empty for a switch
	initial string // the default, unless it is the zero value or comes from the machine
	usage   string
	choices []string
	repeats bool // the flag may be given several times
	set     func(*Settings, string) error
}

func (s setting) variable() string {
	return variablePrefix + strings.ToUpper(strings.ReplaceAll(s.name, "-", "_"))
}

// into joins a parser to the field that takes its result.
func into[T comparable](field func(*Settings) *T, parse func(string) (T, error)) func(*Settings, string) error {
	return func(s *Settings, text string) (err error) {
		*field(s), err = parse(text)
		return err
	}
}

const (
	maxWorkers = 4096
	maxSample  = 1_000_000_000
)

var (
	formats    = []string{"table", "json", "csv"}
	logFormats = []string{"text", "json"}
	algorithms = []string{string(numerics.Auto), string(numerics.Hurwitz), string(numerics.Theta), string(numerics.Window), string(numerics.Fourier)}
)

// settings is in the order in which one source is applied: state comes before
// no-state, which it switches off.
var settings = []setting{
	{
		name: "format", arg: "FORMAT", initial: "table", choices: formats,
		usage: "print results as a table, json (JSON Lines) or csv",
		set:   into(func(s *Settings) *string { return &s.Format }, oneOf[string](formats)),
	},
	{
		name: "workers", arg: "N",
		usage: "compute on N cores (default: all that the process may use)",
		set:   into(func(s *Settings) *int { return &s.Workers }, wholeBetween(1, maxWorkers)),
	},
	{
		name: "memory", arg: "SIZE",
		usage: "stay within SIZE, such as 8GiB (default: 3/4 of the machine or cgroup)",
		set:   into(func(s *Settings) *int64 { return &s.Memory }, parseSize),
	},
	{
		name: "state", arg: "DIR", initial: "grh-state",
		usage: "keep results and checkpoints in DIR",
		set: func(s *Settings, text string) (err error) {
			s.NoState = false
			s.State, err = parseDirectory(text)
			return err
		},
	},
	{
		name:  "no-state",
		usage: "neither read nor write a state",
		set:   into(func(s *Settings) *bool { return &s.NoState }, parseSwitch),
	},
	{
		name: "checkpoint-every", arg: "TIME", initial: "30s",
		usage: "save unfinished work this often",
		set:   into(func(s *Settings) *time.Duration { return &s.CheckpointEvery }, parseDuration),
	},
	{
		name:  "quiet",
		usage: "show no progress",
		set:   into(func(s *Settings) *bool { return &s.Quiet }, parseSwitch),
	},
	{
		name: "log-format", arg: "FORMAT", initial: "text", choices: logFormats,
		usage: "write logs as text or json",
		set:   into(func(s *Settings) *string { return &s.LogFormat }, oneOf[string](logFormats)),
	},
	{
		name:  "midpoints",
		usage: "print one number in place of each lower and upper bound",
		set:   into(func(s *Settings) *bool { return &s.Midpoints }, parseSwitch),
	},
	{
		name: "listen", arg: "ADDRESS",
		usage: "serve Prometheus metrics at ADDRESS, such as 127.0.0.1:9090",
		set:   into(func(s *Settings) *string { return &s.Listen }, parseAddress),
	},
	{
		name: "height", arg: "T",
		usage: "go up to height T: a decimal, or paper for Platt's height of each modulus",
		set:   into(func(s *Settings) *Height { return &s.Height }, parseHeight),
	},
	{
		name: "from", arg: "T0",
		usage: "start above height T0 instead of 0",
		set:   into(func(s *Settings) *numerics.Decimal { return &s.From }, parseStart),
	},
	{
		name: "first", arg: "N",
		usage: "list the lowest N zeros of each character",
		set:   into(func(s *Settings) *Indices { return &s.Indices }, parseFirst),
	},
	{
		name: "index", arg: "A..B",
		usage: "list zeros number A to B of each character, or one, such as 1e6",
		set:   into(func(s *Settings) *Indices { return &s.Indices }, parseIndex),
	},
	{
		name: "s", arg: "S", repeats: true, set: setPoints,
		usage: "evaluate at S, such as 2 or 0.4+453i, or along A..B; may be repeated",
	},
	{
		name: "t", arg: "T", repeats: true, set: setOrdinates,
		usage: "evaluate at s = 1/2 + iT, or for T along A..B; may be repeated",
	},
	{
		name: "step", arg: "H", set: setStep,
		usage: "go along a range of points in steps of H",
	},
	{
		name: "derivative", arg: "K",
		usage: "take the K-th derivative in s, or each along A..B",
		set:   setDerivative,
	},
	{
		name: "log-derivative", arg: "K",
		usage: "take the K-th derivative of log L, or each along A..B; 1 is L′/L",
		set:   into(func(s *Settings) *[2]int { return &s.LogDerivative }, ordersFrom(1)),
	},
	{
		name:  "deflate",
		usage: "take ζ(s) − 1/(s − 1) in place of ζ, at s = 1 too",
		set:   into(func(s *Settings) *bool { return &s.Deflate }, parseSwitch),
	},
	{
		name:  "imprimitive",
		usage: "take any Conrey label, and all φ(q) characters of a modulus",
		set:   into(func(s *Settings) *bool { return &s.Imprimitive }, parseSwitch),
	},
	{
		name: "at", arg: "N", repeats: true, set: setArguments,
		usage: "give χ(N) as a fraction of a turn, or for N along A..B; may be repeated",
	},
	{
		name: "digits", arg: "D", initial: "8",
		usage: "make upper - lower at most 10^-D",
		set:   into(func(s *Settings) *int { return &s.Digits }, wholeBetween(0, numerics.MaxDigits)),
	},
	{
		name:  "per-character",
		usage: "print a row for each character",
		set:   into(func(s *Settings) *bool { return &s.PerCharacter }, parseSwitch),
	},
	{
		name:  "residues",
		usage: "add the sums of 1/|L′(ρ)|, and the least and greatest |L′(ρ)|",
		set:   into(func(s *Settings) *bool { return &s.Residues }, parseSwitch),
	},
	{
		name:  "gaps",
		usage: "add the least and the greatest gap between consecutive zeros",
		set:   into(func(s *Settings) *bool { return &s.Gaps }, parseSwitch),
	},
	{
		name: "algorithm", arg: "NAME", initial: "auto", choices: algorithms,
		usage: "evaluate by auto, hurwitz, theta, window or fourier",
		set:   into(func(s *Settings) *numerics.Algorithm { return &s.Algorithm }, oneOf[numerics.Algorithm](algorithms)),
	},
	{
		name: "shard", arg: "I/N", initial: "1/1",
		usage: "do part I of N parts of equal cost",
		set:   into(func(s *Settings) *Shard { return &s.Shard }, parseShard),
	},
	{
		name: "slice", arg: "I/N", initial: "1/1",
		usage: "do part I of N parts of each target's range, of about equal cost",
		set:   into(func(s *Settings) *Slice { return &s.Slice }, parseSlice),
	},
	{
		name: "sample", arg: "K", initial: "10",
		usage: "recompute K stored results",
		set:   into(func(s *Settings) *int { return &s.Sample }, wholeBetween(1, maxSample)),
	},
	{
		name: "seed", arg: "N",
		usage: "draw the sample from seed N (default: a new one each time)",
		set:   into(func(s *Settings) *uint64 { return &s.Seed }, parseSeed),
	},
}

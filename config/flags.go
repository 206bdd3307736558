package config

import (
	"slices"

	"github.com/spf13/pflag"
)

const (
	configFlag = "config"

	// noDefaultStateFlag serves the Python package. --no-state would also overrule a
	// state that a variable or the settings file names, and so lose its user's work.
	noDefaultStateFlag = "no-default-state"

	// ChoicesAnnotation is the key, among the annotations of a flag that this
	// package defined, of the values that it accepts, if they are few.
	ChoicesAnnotation = "grh_choices"
)

// AddCommonFlags defines the flags that every command takes: config, format,
// midpoints, workers, memory, state, no-state, checkpoint-every, quiet and log-format.
func AddCommonFlags(flags *pflag.FlagSet) {
	flags.Var(&flagText{arg: "FILE"}, configFlag, "read settings from a TOML file")
	AddFlags(flags, "format", "midpoints", "workers", "memory", "state", "no-state", "checkpoint-every", "quiet", "log-format")
	flags.Bool(noDefaultStateFlag, false, "use a state only if some setting asks for one")
	flags.Lookup(noDefaultStateFlag).Hidden = true
}

// AddFlags defines the flags of the named settings. Beyond the common ones they
// are height, from, first, index, s, t, step, derivative, log-derivative, deflate, imprimitive,
// at, digits, per-character,
// residues, gaps, algorithm, shard, slice, listen, sample and seed. Any other name is a bug in the caller, and panics.
func AddFlags(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		i := slices.IndexFunc(settings, func(s setting) bool { return s.name == name })
		if i < 0 {
			panic("config: no setting is named " + name)
		}
		s := settings[i]
		if s.arg == "" {
			flags.Bool(name, false, s.usage)
			continue
		}
		flag := flags.VarPF(&flagText{text: s.initial, arg: s.arg, repeats: s.repeats}, name, "", s.usage)
		if s.choices != nil {
			flag.Annotations = map[string][]string{ChoicesAnnotation: s.choices}
		}
	}
}

// flagText keeps a flag as typed, so that [Load] parses every source alike.
type flagText struct {
	text, arg string
	repeats   bool
}

func (f *flagText) String() string { return f.text }
func (f *flagText) Type() string   { return f.arg }

func (f *flagText) Set(text string) error {
	if f.repeats && f.text != "" {
		text = f.text + listSeparator + text
	}
	f.text = text
	return nil
}

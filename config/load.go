package config

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

const (
	variablePrefix = "GRH_"
	configVariable = variablePrefix + "CONFIG"
)

// A source maps the names of settings to what the user wrote.
type source map[string]entry

type entry struct {
	text   string
	origin string // for messages: "--height", "GRH_HEIGHT" or "grh.toml: height"
}

// Load returns the settings of the command that owns flags, which are parsed
// already. Flags win over the GRH_* variables in environ, and those over the
// file named by --config or GRH_CONFIG. A setting for which the command has no
// flag is checked and then ignored, so one file can serve every command.
func Load(flags *pflag.FlagSet, environ []string) (Settings, error) {
	variables, err := readVariables(environ)
	if err != nil {
		return Settings{}, err
	}
	typed := source{}
	flags.Visit(func(flag *pflag.Flag) { typed[flag.Name] = entry{flag.Value.String(), "--" + flag.Name} })

	path, hasFile := typed[configFlag]
	if !hasFile {
		path, hasFile = variables[configFlag]
	}
	var file source
	if hasFile {
		if file, err = readFile(expandHome(path.text)); err != nil {
			return Settings{}, refuse("%s: %w", path.origin, err)
		}
	}

	result, err := defaults()
	if err != nil {
		return Settings{}, err
	}
	result.NoState = typed[noDefaultStateFlag].text == "true"
	for _, from := range []source{file, variables, typed} {
		if err := result.apply(from, flags); err != nil {
			return Settings{}, err
		}
	}
	if height := result.Height.fixed; !result.Height.IsPaper() && height.Cmp(result.From) <= 0 {
		return Settings{}, refuse("--height %v must be greater than --from %v", height, result.From)
	}
	if result.Slice.Count > 1 && max(len(result.From.String()), len(result.Height.String())) > maxSlicedDigits {
		return Settings{}, refuse("--slice cuts only a range whose ends have at most %d digits", maxSlicedDigits)
	}
	return result, nil
}

// maxSlicedDigits leaves room in a decimal for the further digits of a cut.
const maxSlicedDigits = 1000

func defaults() (Settings, error) {
	groups := ownCgroups()
	result := Settings{Workers: machineWorkers(groups), Memory: machineMemory(groups), given: map[string]bool{}}
	for _, s := range settings {
		if s.initial == "" {
			continue
		}
		if err := s.set(&result, s.initial); err != nil {
			return Settings{}, err
		}
	}
	return result, nil
}

func (s *Settings) apply(from source, flags *pflag.FlagSet) error {
	if err := s.pickOneWay(from, flags); err != nil {
		return err
	}
	for _, each := range settings {
		value, ok := from[each.name]
		if !ok {
			continue
		}
		into := &Settings{}
		if flags.Lookup(each.name) != nil {
			into, s.given[each.name] = s, true
		}
		if err := each.set(into, strings.TrimFunc(value.text, isBlank)); err != nil {
			return refuse("%s: %w", value.origin, err)
		}
	}
	return nil
}

func readVariables(environ []string) (source, error) {
	names, known := []string{configFlag}, []string{configVariable}
	for _, s := range settings {
		names, known = append(names, s.name), append(known, s.variable())
	}
	found := source{}
	for _, pair := range environ {
		variable, text, _ := strings.Cut(pair, "=")
		if !strings.HasPrefix(variable, variablePrefix) || text == "" || belongsToTests(variable) {
			continue
		}
		i := slices.Index(known, variable)
		if i < 0 {
			return nil, refuse("unknown environment variable %s; %s", quote(variable), suggest(variable, known))
		}
		found[names[i]] = entry{text, variable}
	}
	return found, nil
}

func belongsToTests(variable string) bool {
	return variable == "GRH_LONG_TESTS" || strings.HasPrefix(variable, "GRH_TEST_")
}

package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/sphaleron-lattice/sphaleron/internal/fault"
)

// commandLineOnly are the flags that make no sense in a file.
var commandLineOnly = []string{"config", "help", "help-all", "version"}

// Apply sets each flag that the file at path names and the command line left alone,
// and returns their names. They count as changed from then on.
//
// Of each exclusive group of flags the file may name one, and any of them on the
// command line overrides it. A fault in the file is an error with fault.ErrBadInput.
func Apply(path string, flags *pflag.FlagSet, exclusive ...[]string) (set []string, err error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return apply(path, data, flags, exclusive)
}

func apply(path string, data []byte, flags *pflag.FlagSet, exclusive [][]string) ([]string, error) {
	text, err := decode(data)
	if err != nil {
		return nil, fault.BadInputf("%s: %w", path, err)
	}
	a := applier{flags: flags, exclusive: exclusive, lines: map[string]int{}}
	s := scanner{rest: text, line: 1}
	for {
		e, found, err := s.next()
		if err != nil {
			return nil, fault.BadInputf("%s, line %d: %w", path, s.line, err)
		}
		if !found {
			return a.set, nil
		}
		if err := a.apply(e); err != nil {
			return nil, fault.BadInputf("%s, line %d: %w", path, e.line, err)
		}
	}
}

type applier struct {
	flags     *pflag.FlagSet
	exclusive [][]string
	// lines says where the file has named each flag so far.
	lines map[string]int
	set   []string
}

func (a *applier) apply(e entry) error {
	flag, err := a.lookup(e.key)
	if err != nil {
		return err
	}
	if line := a.lines[flag.Name]; line > 0 {
		return fmt.Errorf("%s is already set on line %d; keep one of the two", flag.Name, line)
	}
	overridden := flag.Changed
	for _, rival := range a.rivals(flag.Name) {
		if line := a.lines[rival]; line > 0 {
			return fmt.Errorf("%s and %s, on line %d, exclude each other; keep one of the two", flag.Name, rival, line)
		}
		overridden = overridden || a.flags.Changed(rival)
	}
	a.lines[flag.Name] = e.line
	if err := e.checkCommas(flag); err != nil || overridden {
		return err
	}
	a.set = append(a.set, flag.Name)
	return e.set(a.flags, flag)
}

func (a *applier) rivals(name string) (rivals []string) {
	for _, group := range a.exclusive {
		if slices.Contains(group, name) {
			rivals = append(rivals, group...)
		}
	}
	return rivals
}

func flagName(key string) string {
	return strings.TrimLeft(strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(key)), "-")
}

func (a *applier) lookup(key string) (*pflag.Flag, error) {
	name := flagName(key)
	if slices.Contains(commandLineOnly, name) {
		return nil, fmt.Errorf("--%s works only on the command line; remove this line", name)
	}
	if flag := a.flags.Lookup(name); flag != nil {
		return flag, nil
	}
	if guess := Nearest(a.flags, name, commandLineOnly...); guess != "" {
		return nil, fmt.Errorf("this command has no flag %.40q; the nearest is %q, and --help-all lists them all", key, guess)
	}
	return nil, fmt.Errorf("this command has no flag %.40q; remove this line, or see --help-all for the flags", key)
}

// Nearest is the flag whose name is most like this one, other than the exceptions. It is empty if none is close.
func Nearest(flags *pflag.FlagSet, name string, except ...string) (best string) {
	const longestCompared = 64
	name = name[:min(len(name), longestCompared)]
	var bestScore float64
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden || slices.Contains(except, flag.Name) {
			return
		}
		score := float64(editDistance(name, flag.Name)) / float64(max(len(name), len(flag.Name)))
		if !resembles(name, flag.Name) {
			return
		}
		if best == "" || score < bestScore {
			best, bestScore = flag.Name, score
		}
	})
	return best
}

// resembles reports whether two names differ by a slip or two of the hand, or one is the other cut short.
func resembles(a, b string) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	swapped := len(b) == 2 && a == b[1:]+b[:1]
	shortened := len(a) >= 3 && (strings.HasPrefix(b, a) || strings.HasSuffix(b, "-"+a))
	return swapped || shortened || editDistance(a, b) <= min(len(b)/3, 2)
}

// editDistance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func editDistance(a, b string) int {
	cost := make([][]int, len(a)+1)
	for i := range cost {
		cost[i] = make([]int, len(b)+1)
		for j := range cost[i] {
			switch {
			case i == 0 || j == 0:
				cost[i][j] = i + j
			case a[i-1] == b[j-1]:
				cost[i][j] = cost[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				cost[i][j] = 1 + min(cost[i-2][j-2], cost[i-1][j], cost[i][j-1])
			default:
				cost[i][j] = 1 + min(cost[i-1][j-1], cost[i-1][j], cost[i][j-1])
			}
		}
	}
	return cost[len(a)][len(b)]
}

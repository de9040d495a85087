package config

import (
	"fmt"
	"regexp"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
)

// Setting is a flag's name, with its value as the command line would give it.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// unquoted matches values that TOML takes as they are, within its 64-bit limits.
var unquoted = regexp.MustCompile(`^(true|false|inf|-?(0|[1-9]\d{0,17})(\.\d+)?(e[-+]?\d\d?)?)$`)

// Marshal returns valid TOML from which Apply gives each flag exactly its value.
func Marshal(settings []Setting) ([]byte, error) {
	var text []byte
	for _, s := range settings {
		if unquoted.MatchString(s.Value) {
			text = fmt.Appendf(text, "%s = %s\n", s.Name, s.Value)
			continue
		}
		if !utf8.ValidString(s.Value) {
			return nil, fmt.Errorf("--%s=%q is not UTF-8, so TOML cannot hold it; choose another name", s.Name, s.Value)
		}
		line, err := toml.Marshal(map[string]string{s.Name: s.Value})
		if err != nil {
			return nil, err
		}
		text = append(text, line...)
	}
	return text, nil
}

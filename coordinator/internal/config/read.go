package config

import "strings"

// Read returns the text of each key of a file that Apply accepts, whether or not the command line overrides it.
func Read(path string) (map[string]string, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	values := map[string]string{}
	for s := (scanner{rest: text, line: 1}); ; {
		e, found, err := s.next()
		if err != nil || !found {
			return values, err
		}
		var texts []string
		for _, item := range e.items {
			texts = append(texts, item.text)
		}
		values[flagName(e.key)] = strings.Join(texts, ",")
	}
}

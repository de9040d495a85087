package redraw

import (
	"bufio"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/exit"
	"github.com/sphaleron-lattice/sphaleron/coordinator/internal/infile"
)

// start returns the first bytes of a file, which tell what it is.
func start(path string) (string, error) {
	file, _, err := infile.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	data, err := io.ReadAll(io.LimitReader(file, 1024))
	return string(data), err
}

// columnsOf reads a table's header.
func columnsOf(text string) []string {
	line, _, _ := strings.Cut(strings.TrimPrefix(text, "\ufeff"), "\n")
	return strings.Fields(line)
}

func hasAll(columns, names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(columns, name) })
}

// readTable returns the numbers of the named columns, row by row.
func readTable(path string, names []string) (rows [][]float64, err error) {
	file, _, err := infile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	lines := bufio.NewScanner(file)
	lines.Scan()
	columns := columnsOf(lines.Text())
	if !hasAll(columns, names) {
		return nil, exit.BadInputf("%s lacks its header; the first line must name the columns %s", path, strings.Join(names, ", "))
	}
	for line := 2; lines.Scan(); line++ {
		cells := strings.Fields(lines.Text())
		// A run that is under way may have written only a part of its last row.
		if len(cells) == 0 || len(cells) < len(columns) && !lines.Scan() {
			continue
		}
		if len(cells) != len(columns) {
			return nil, exit.BadInputf("%s, line %d: there are %d values for %d columns; mend or remove the line", path, line, len(cells), len(columns))
		}
		row := make([]float64, len(names))
		for i, name := range names {
			cell := cells[slices.Index(columns, name)]
			if row[i], err = strconv.ParseFloat(cell, 64); err != nil {
				return nil, exit.BadInputf("%s, line %d: %s is %.40q; write a number, with a decimal point", path, line, name, cell)
			}
		}
		rows = append(rows, row)
	}
	if err := lines.Err(); err != nil {
		return nil, exit.BadInputf("cannot read %s as a table: %w", path, err)
	}
	if len(rows) == 0 {
		return nil, exit.BadInputf("%s has no rows to draw; its run has made no iteration", path)
	}
	return rows, nil
}

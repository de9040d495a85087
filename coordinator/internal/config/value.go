package config

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

var (
	decimalComma  = regexp.MustCompile(`^[-+]?\d+,\d+([eE][-+]?\d+)?\s*\pL*$`)
	groupedNumber = regexp.MustCompile(`^[-+]?\d+([_.]\d+)*([eE][-+]?\d+)?$`)
	leadingZeros  = regexp.MustCompile(`^([-+]?)0+(\d)`)
	// wholeAsFloat takes 1e4 and 8.0, but not 10.000, which may mean ten thousand.
	wholeAsFloat = regexp.MustCompile(`^[-+]?\d+(\.0|(\.\d+)?[eE]\+?\d+)$`)
	spacedUnit   = regexp.MustCompile(`\s*(\pL+)\s*`)
)

// Truth is "true" or "false" for a word that means one of them, and else empty.
func Truth(word string) string {
	switch strings.ToLower(word) {
	case "true", "yes", "on":
		return "true"
	case "false", "no", "off":
		return "false"
	}
	return ""
}

// ExpandHome replaces a leading ~/, as a shell does only at the start of a word.
func ExpandHome(text string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(text, "~/") {
		return home + text[1:]
	}
	return text
}

// Wanted describes pflag's own types, whose errors speak of Go's internals.
func Wanted(flagType string) string {
	switch flagType {
	case "bool":
		return "true or false"
	case "int", "int32", "int64":
		return "a whole number, such as 8"
	case "uint", "uint32", "uint64":
		return "a whole number from 0"
	case "float32", "float64":
		return "a number, such as 0.75 or 1e-14"
	case "duration":
		return "a duration with its unit, such as 90s, 10m or 1h30m"
	}
	return ""
}

// checkCommas refuses 4,8 without quotes for any flag: a list flag would take it for two numbers.
func (e entry) checkCommas(flag *pflag.Flag) error {
	if len(e.items) == 1 && !e.items[0].quoted && decimalComma.MatchString(e.items[0].text) {
		return commaError(flag, e.items[0].text)
	}
	return nil
}

func commaError(flag *pflag.Flag, text string) error {
	with := func(separator string) string { return strings.Replace(text, ",", separator, 1) }
	switch flagType := flag.Value.Type(); {
	case isWhole(flagType):
		return fmt.Errorf("%s = %s has a comma; write one whole number, such as %s", flag.Name, text, with(""))
	case Wanted(flagType) != "":
		return fmt.Errorf("%s = %s has a decimal comma; write %s", flag.Name, text, with("."))
	}
	return fmt.Errorf("%s = %s seems to have a decimal comma; write %s, or [%s] if it is a list", flag.Name, text, with("."), with(", "))
}

func isWhole(flagType string) bool {
	return Wanted(flagType) != "" && strings.Contains(flagType, "int")
}

// set gives the entry's value to flag.
func (e entry) set(flags *pflag.FlagSet, flag *pflag.Flag) error {
	flagType := flag.Value.Type()
	var texts []string
	for _, item := range e.items {
		texts = append(texts, item.spelledFor(flagType))
	}
	text := strings.Join(texts, ",")
	if strings.HasPrefix(flagType, "float") && slices.ContainsFunc(texts, isNaN) {
		return fmt.Errorf("%s cannot be NaN; write a number", flag.Name)
	}

	err := flags.Set(flag.Name, text)
	// Letter case is kept where the flag takes it, as in a path.
	if err == nil || flags.Set(flag.Name, strings.ToLower(text)) == nil {
		return nil
	}
	if len(texts) == 1 && decimalComma.MatchString(text) {
		return commaError(flag, text)
	}
	if want := Wanted(flagType); want != "" {
		return fmt.Errorf("%s cannot be %.40q; write %s", flag.Name, text, want)
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("%s = %.40q: %w", flag.Name, text, err)
}

func isNaN(text string) bool { return strings.EqualFold(text, "nan") }

// spelledFor returns the item as the command line would have it.
func (i item) spelledFor(flagType string) string {
	if flagType == "string" || (i.quoted && Wanted(flagType) == "") {
		return ExpandHome(i.text)
	}
	text := strings.ReplaceAll(trim(i.text), "−", "-")
	if groupedNumber.MatchString(text) {
		// pflag would read 010 as octal.
		text = leadingZeros.ReplaceAllString(strings.ReplaceAll(text, "_", ""), "$1$2")
	}
	switch {
	case flagType == "bool" && Truth(text) != "":
		return Truth(text)
	case flagType == "duration":
		return spacedUnit.ReplaceAllString(text, "$1")
	case isWhole(flagType) && wholeAsFloat.MatchString(text):
		if value, err := strconv.ParseFloat(text, 64); err == nil && value == math.Trunc(value) && math.Abs(value) < 1<<53 {
			return strconv.FormatInt(int64(value), 10)
		}
	}
	return text
}

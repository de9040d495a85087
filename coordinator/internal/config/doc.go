// Package config reads and writes parameter files: TOML with the flags' names as keys.
//
// It also takes what people type where TOML wants quotes, such as 24x24x32, 10m or
// 125.2 GeV. A TOML parser would stop at those, so this package finds the keys and
// values itself, and leaves the quoted strings to one.
package config

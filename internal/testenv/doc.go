// Package testenv lets tests depend on tools that a developer's machine may lack.
package testenv

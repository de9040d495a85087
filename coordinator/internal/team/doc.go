// Package team connects a coordinator with its workers.
package team

// Package gen makes seeded random instances, for tests, benchmarks and users.
// The same options give the same design on every machine.
//
// Each kind has a file of its own; start at nets.go.
package gen

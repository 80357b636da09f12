// Package ci holds the tests of the scripts and templates in this folder, and of
// installing ccspec.
package ci

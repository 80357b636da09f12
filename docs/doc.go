// Package docs holds the tests that keep the manual true: its commands, its links
// and its generated table.
package docs

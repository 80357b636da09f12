// Package osmocom is what is particular to OsmoMSC: its processes and their
// configuration, its HLR (GSUP), the remote party of its calls (MNCC), and its
// link to the media gateway (MGCP). The processes run on Linux only.
package osmocom

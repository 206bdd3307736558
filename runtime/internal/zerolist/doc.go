// Package zerolist writes the rows of 'grh zeros'.
//
// A [Queue] puts the zeros of targets that are computed side by side in order. Those
// that arrive by height, or before their turn, wait in a spool until they can be printed by label.
//
// A [File] is a list that its command can resume. It holds only rows. Beside it, resume
// points say how many of its bytes hold which rows, with their checksum. A run goes on
// from the last point that the list bears out, and cuts off what follows. See docs/formats.md.
package zerolist

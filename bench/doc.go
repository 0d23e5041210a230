// Package bench times the built command beside the C++ programs in baselines,
// in one run, and reports ratios. Run it with "make bench", or one benchmark with
// "make bench BENCH=Treewidth". docs/performance.md has the current figures.
package bench

"""What the benchmarks compare against, where it has to be written."""

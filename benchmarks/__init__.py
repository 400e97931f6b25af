"""Speed and memory targets, as ratios in one run. Each module but `harness` has `measure() -> list[Row]`."""

"""Speed and memory, each figure a ratio measured in one run. See docs/performance.md."""

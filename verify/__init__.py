"""Claims, the engines that decide them, the runner and the command line."""

"""From a request to a report: plan tasks, run them, weigh their evidence, write the results."""

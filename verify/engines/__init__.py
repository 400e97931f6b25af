"""Each module is an engine: `plan(job, claims)` gives its tasks, `APRSOM_ONLY` their scope."""

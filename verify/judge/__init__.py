"""The trusted core: confirm a witness, accept a proof, weigh the evidence. It alone gives verdicts."""

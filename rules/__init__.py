"""47 CFR Part 22, Subpart F as pure functions: facts in, findings out."""
